import * as z from 'zod';
import { type Case, type CaseList, type Framework, type Verdict, wildcard } from './framework';

const FILTER = /^--?gtest_filter=/;
const ALSO_DISABLED = /^--?gtest_also_run_disabled_tests(?:=[^0fF].*)?$/;
const OUTPUT = /^--?gtest_(?:output|stream_result_to)=/;
const QUERY = /^(?:--?gtest_list_tests|--help|-h|-\?)$/;

/** What a case prints may lack its last line break, so these need not start a line. */
const START = /\[ RUN {6}\] (.+)$/;
const END =
  /\[ +(OK|FAILED|SKIPPED) +\] (.+?)(?:, where (?:TypeParam|GetParam\(\)) = .*?)?(?: \((\d+) ms\))?$/;
const FAILURE = /^.+(?=:\d+: Failure$)/;
const TOTAL = /^\[={10}\] (\d+) tests? from \d+ test \w+ ran\./;
const outcomes = { OK: 'passed', FAILED: 'failed', SKIPPED: 'skipped' } as const;

const jsonListing = z.object({
  testsuites: z.array(
    z.object({
      name: z.string(),
      testsuite: z.array(
        z.object({ name: z.string(), file: z.string().optional(), line: z.number().optional() }),
      ),
    }),
  ),
});

export const googleTest: Framework = {
  signs: {
    bytes:
      /--gtest_list_tests|libg(?:test|mock)(?:_main)?d?\.(?:so|dylib|\d)|g(?:test|mock)(?:_main)?d?\.dll/,
    bytesOfMain: /Running main\(\) from /,
    // A static library that has given its `main` has also given those bytes.
    ownMain: /g(?:test|mock)_main(?!d?\.a$)/,
    handover: /\bInitGoogle(?:Test|Mock)\s*\(/,
    runner: /\bRUN_ALL_TESTS\b/,
    flag: FILTER,
  },

  request(written, environment) {
    if (written.some((arg) => QUERY.test(arg))) return undefined;
    const filter =
      written.findLast((arg) => FILTER.test(arg))?.replace(FILTER, '') ??
      environment.get('GTEST_FILTER') ??
      '*';
    const runsDisabled =
      written.some((arg) => ALSO_DISABLED.test(arg)) ||
      (environment.get('GTEST_ALSO_RUN_DISABLED_TESTS') ?? '0') !== '0';
    const args = written.filter((arg) => ![FILTER, ALSO_DISABLED, OUTPUT].some((flag) => flag.test(arg)));
    const pick = (all: CaseList): Case[] =>
      filtered(all, filter).map((one) => ({
        ...one,
        isDisabled: !runsDisabled && /(?:^|[./])DISABLED_/.test(one.name),
      }));
    return { args, isFiltered: filter !== '*', shortcut: { args, pick } };
  },

  listing: (args, file) => [...args, '--gtest_list_tests', '--gtest_filter=*', `--gtest_output=json:${file}`],

  parseListing({ stdout, file }, locate) {
    const suites = jsonListing.safeParse(jsonOf(file)).data?.testsuites;
    return (
      suites?.flatMap((suite) =>
        suite.testsuite.map((one) => ({
          name: `${suite.name}.${one.name}`,
          location: locate(one.file, one.line),
        })),
      ) ?? namesIn(stdout).map((name) => ({ name }))
    );
  },

  narrow(args, chosen, all) {
    // A filter has no way to escape a character.
    const filter = chosen.map(({ name }) => name.replace(/[-:*]/g, '?')).join(':');
    return {
      args: [...args.filter((arg) => !FILTER.test(arg)), `--gtest_filter=${filter}`],
      cases: all.filter(matcherOf(filter)),
    };
  },

  readOutput(lines, { cases, locate }) {
    const byName = new Map(cases.map((one) => [one.name, one]));
    const verdicts = new Map<Case, Verdict>();
    let running: Case | undefined;
    let output: string[] = [];
    let total: number | undefined;
    let isSummary = false;
    for (const line of lines) {
      const [, word, name = '', time] = END.exec(line) ?? [];
      const started = byName.get(START.exec(line)?.[1] ?? '');
      const ended = byName.get(name);
      const count = running ? undefined : TOTAL.exec(line)?.[1];
      if (started && !running) {
        [running, output, isSummary] = [started, [], false];
      } else if (ended && ended === (running ?? ended) && !isSummary) {
        const outcome = outcomes[word as keyof typeof outcomes];
        // With --gtest_repeat, one failure is enough.
        if (verdicts.get(ended)?.outcome !== 'failed')
          verdicts.set(ended, { outcome, output, milliseconds: time ? Number(time) : undefined });
        [running, output] = [undefined, []];
      } else if (count) {
        [total, isSummary] = [Number(count), true];
      } else output.push(line.replace(FAILURE, (name) => locate(name, 1)?.file ?? name));
    }
    if (running) verdicts.set(running, { outcome: 'unfinished', output });
    // Only --gtest_brief keeps silent of cases that ran, and it does not say which of them were skipped.
    const isBrief = !lines.some((line) => START.test(line));
    const hasSkipped = lines.some((line) => line.startsWith('[  SKIPPED ]'));
    return { verdicts, count: total && (isBrief && !hasSkipped ? total : 0), isInOrder: false };
  },
};

function filtered({ cases, byName }: CaseList, filter: string): readonly Case[] {
  const named = byName.get(filter);
  return named ? [named] : cases.filter(matcherOf(filter));
}

/** A filter is `wanted:wanted-unwanted:unwanted`. */
function matcherOf(filter: string): (one: Case) => boolean {
  const [positive = '', ...negative] = filter.split('-');
  const patternsOf = (list: string): RegExp[] => list.split(':').map((pattern) => wildcard(pattern));
  const wanted = patternsOf(positive === '' && negative.length > 0 ? '*' : positive);
  const unwanted = patternsOf(negative.join('-'));
  return ({ name }) => wanted.some((one) => one.test(name)) && !unwanted.some((one) => one.test(name));
}

/** For a program that wrote no file: it is older than 1.8.1, or its `main` names another. */
function namesIn(listing: string): string[] {
  let suite: string | undefined;
  return listing.split('\n').flatMap((line) => {
    const text = line.replace(/ {2}# (?:TypeParam|GetParam\(\)) = .*/, '');
    if (text.startsWith('  ')) return suite ? suite + text.slice(2) : [];
    suite = /^\S+\.$/.exec(text)?.[0];
    return [];
  });
}

function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
