/** What an option of CTest has a say in, where that matters to us. */
type Role = 'place' | 'filter' | 'fixtures' | 'history' | 'quiet' | 'verbose' | 'repeat' | 'other';

interface Option {
  readonly role: Role;
  readonly args: readonly string[];
}

const withValue: readonly (readonly [Role, RegExp])[] = [
  ['place', /^(?:-C|--build-config|--test-dir)/],
  [
    'filter',
    /^(?:-LE|-[RELI]|--(?:tests|exclude)-(?:regex|from-file)|--label-(?:regex|exclude)|--tests-information)/,
  ],
  ['fixtures', /^(?:-F[ASC]|--fixture-exclude-(?:any|setup|cleanup))/],
  ['repeat', /^--repeat(?:-until-fail)?/],
];

const flags: readonly (readonly [Role, RegExp])[] = [
  ['history', /^--rerun-failed$/],
  ['quiet', /^(?:-Q|--quiet)$/],
  ['verbose', /^(?:-VV?|--(?:extra-)?verbose)$/],
];

/** The arguments that presets and settings give to CTest, sorted by what they do. */
export class CTestOptions {
  private readonly options: Option[] = [];

  constructor(args: readonly string[]) {
    for (let rest = args; rest[0] !== undefined;) {
      const { role, length } = classify(rest[0], rest[1]);
      this.options.push({ role, args: rest.slice(0, length) });
      rest = rest.slice(length);
    }
  }

  has(role: Role): boolean {
    return this.options.some((option) => option.role === role);
  }

  only(...roles: Role[]): string[] {
    return this.options.flatMap(({ role, args }) => (roles.includes(role) ? args : []));
  }

  without(...roles: Role[]): string[] {
    return this.options.flatMap(({ role, args }) => (roles.includes(role) ? [] : args));
  }
}

function classify(arg: string, next: string | undefined): { role: Role; length: number } {
  // Some versions of CTest want a value after this one, and others ignore it.
  if (arg === '-U' || arg === '--union') return { role: 'filter', length: next?.startsWith('-') ? 1 : 2 };
  for (const [role, pattern] of withValue) {
    const name = pattern.exec(arg)?.[0];
    if (name !== undefined) return { role, length: name === arg ? 2 : 1 };
  }
  return { role: flags.find(([, pattern]) => pattern.test(arg))?.[0] ?? 'other', length: 1 };
}
