import { type Case, type Framework, paragraphAt, type Verdict, wildcard, xmlRecords } from './framework';

/** Every option has a long and a short name, each with or without "dt-". */
const option = (names: string): RegExp => new RegExp(`^-+(?:dt-)?(?:${names})(?:=|$)`);

const QUERY = option('\\?|h|help|v|version|c|count|l(?:tc|ts|r)|list-[a-z-]+|nr|no-run');
const BY_NAME = option('tc|test-case');
const RANGE = option('f|first|l|last');
const OTHER_FILTER = option('tce|tse?|sfe?|test-case-exclude|(?:test-suite|source-file)(?:-exclude)?');
const REPORT = option('r|reporters|o|out|q|quiet|m|minimal');
const NO_SKIP = option('ns|no-skip');
const SHORTER_PLACES = option('npf|no-path-filenames|nln|no-line-numbers');

const PLACE = /^(.+)[:(](\d+)\)?:$/;
const ERROR = /^(.+?)[:(](\d+)\)?: (?:FATAL )?ERROR: (.*)$/;
const TOTAL = /^\[doctest\] test cases: +(\d+) \|/;
const FAILED_ANYWAY = /^Test case exceeded time limit of |[Mm]arking it as failed!$/;
const FORGIVEN = / so marking it as not failed!?$/;

export const doctest: Framework = {
  signs: {
    bytes: /list-test-cases/,
    ownMain: /DOCTEST_CONFIG_IMPLEMENT_WITH_MAIN\b|doctest_with_main/,
    handover: /\bapplyCommandLine\s*\(|\bContext\b[\s\w]*[({]/,
    runner: /\bdoctest::Context\b|\bnamespace\s+doctest\b/,
    flag: /^--test-case=/,
  },

  request(written) {
    if (written.some((arg) => QUERY.test(arg))) return undefined;
    const args = without(written, REPORT, SHORTER_PLACES);
    const filters = args.filter((arg) => [BY_NAME, RANGE, OTHER_FILTER].some((flag) => flag.test(arg)));
    const [filter = ''] = filters;
    const name = filter.replace(BY_NAME, '').replaceAll('\\,', ',');
    return {
      args,
      isFiltered: filters.length > 0,
      reportsElsewhere: written.some((arg) => REPORT.test(arg)),
      shortcut:
        filters.length === 1 && BY_NAME.test(filter)
          ? {
              args: without(args, BY_NAME),
              pick({ byName }) {
                const named = byName.get(name);
                return named && [named];
              },
            }
          : undefined,
    };
  },

  listing(args, file) {
    // Skipped cases would count in a range.
    const withSkipped = args.some((arg) => RANGE.test(arg)) ? [] : ['--dt-no-skip'];
    return [...args, ...withSkipped, '--dt-list-test-cases', '--dt-reporters=xml', `--dt-out=${file}`];
  },

  parseListing: async ({ args, file }, locate) =>
    (await xmlRecords(file, 'TestCase')).map(({ name = '', filename, line, skipped }) => ({
      name,
      location: locate(filename, line),
      isDisabled: skipped === 'true' && !args.some((arg) => NO_SKIP.test(arg)),
    })),

  narrow(args, chosen, all) {
    // Not every version can escape these, and none can escape a wildcard.
    const patterns = chosen.map(({ name }) => name.replace(/[,\\*]/g, '?'));
    const expressions = patterns.map((pattern) => wildcard(pattern, 'i'));
    const found = all.filter(
      (one) => !one.isDisabled && expressions.some((pattern) => pattern.test(one.name)),
    );
    // A range tells apart the cases that a name does not, such as those of one name in two suites.
    const first = found.findIndex((one) => chosen.includes(one));
    const cases = found.slice(first, found.findLastIndex((one) => chosen.includes(one)) + 1);
    const range = [`--dt-first=${first + 1}`, `--dt-last=${first + cases.length}`];
    const filter = [`--dt-test-case=${patterns.join(',')}`, ...(cases.length < found.length ? range : [])];
    return { args: [...without(args, BY_NAME, RANGE), ...filter], cases };
  },

  readOutput(lines, { cases, locate }) {
    const verdicts = new Map<Case, Verdict>();
    let current: Case | undefined;
    let count: number | undefined;
    for (const [index, line] of lines.entries()) {
      if (/={79}$/.test(line)) current = caseOfHeader(paragraphAt(lines, index + 1), cases);
      const total = TOTAL.exec(line)?.[1];
      if (total) count = Number(total);
      if (!current) continue;

      const failures = verdicts.get(current)?.failures ?? [];
      const [, file, number, text] = ERROR.exec(line) ?? [];
      if (text !== undefined) {
        const message = [text, ...paragraphAt(lines, index + 1)].join('\n');
        verdicts.set(current, {
          outcome: text.startsWith('test case CRASHED') ? 'unfinished' : 'failed',
          failures: [...failures, { message, location: locate(file, number) }],
        });
      } else if (FAILED_ANYWAY.test(line))
        verdicts.set(current, { outcome: 'failed', failures: [...failures, { message: line }] });
      else if (FORGIVEN.test(line)) verdicts.set(current, { outcome: 'passed' });
    }
    return { verdicts, count, isInOrder: true };
  },
};

function without(args: readonly string[], ...unwanted: RegExp[]): string[] {
  return args.filter((arg) => arg !== '' && !unwanted.some((flag) => flag.test(arg)));
}

/** A header has the place of the case, perhaps its description and suite, its name, and then its subcases. */
function caseOfHeader([place = '', ...rest]: readonly string[], cases: readonly Case[]): Case | undefined {
  const [, file = '', line] = PLACE.exec(place) ?? [];
  const title = rest.find((text) => /^(?:TEST CASE: {2}| {2}Scenario:)/.test(text));
  const named = cases.filter(({ name }) => name === title?.replace('TEST CASE:  ', ''));
  const atLine = named.filter(({ location }) => location?.line === Number(line));
  const fileName = file.split(/[\\/]/).at(-1) ?? '';
  return atLine.find(({ location }) => location?.file.endsWith(fileName)) ?? atLine[0] ?? named[0];
}
