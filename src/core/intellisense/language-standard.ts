type CYear = '89' | '99' | '11' | '17' | '23';
type CppYear = '98' | '03' | '11' | '14' | '17' | '20' | '23' | '26';
export type LanguageStandard = `${'c' | 'gnu'}${CYear}` | `${'c' | 'gnu'}++${CppYear}`;

/** For each standard, what compilers call it. */
const cYears: readonly (readonly [CYear, RegExp])[] = [
  ['89', /^(89|90)$/],
  ['99', /^9[9x]$/],
  ['11', /^1[1x]$/],
  ['17', /^1[78]$/],
  ['23', /^(2[3xy]|latest)$/],
];

const cppYears: readonly (readonly [CppYear, RegExp])[] = [
  ['98', /^98$/],
  ['03', /^03$/],
  ['11', /^(11|0x)$/],
  ['14', /^1[4y]$/],
  ['17', /^1[7z]$/],
  ['20', /^2[0a]$/],
  ['23', /^2(3|b|3preview)$/],
  ['26', /^(2[6c]|latest)$/],
];

/**
 * The standard that the last such flag selects. Without one, the compiler's default applies, whatever the
 * target asks for: CMake leaves the flag out when that default is at least as new.
 */
export function standardOf(args: readonly string[]): LanguageStandard | undefined {
  const matches = args.map((arg) => /^(?:--?|\/)std[=:](c|gnu)(\+\+)?(\w+)$/.exec(arg));
  const [, name, isCpp, written = ''] = matches.findLast((match) => match !== null) ?? [];
  const dialect = name === 'gnu' ? 'gnu' : 'c';
  if (isCpp) {
    const year = cppYears.find(([, spellings]) => spellings.test(written))?.[0];
    return year && `${dialect}++${year}`;
  }
  const year = cYears.find(([, spellings]) => spellings.test(written))?.[0];
  return year && `${dialect}${year}`;
}
