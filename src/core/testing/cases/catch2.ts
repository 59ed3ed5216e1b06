// Versions 2 and 3 differ in how they list their cases, and agree on filters and output.
import { isDeepStrictEqual } from 'node:util';
import type { SourceLine } from '../test-case';
import { type Case, type Framework, type Locate, paragraphAt, type Verdict, xmlRecords } from './framework';

const WITHOUT_VALUE =
  /^(?:-[?hltsbeia#]+|--(?:help|list-.*|success|break|nothrow|invisibles|abort|filenames-as-tags|libidentify|skip-benchmarks|benchmark-no-analysis|allow-running-no-tests))$/;
const QUERY = /^(?:-[?hlt]|--(?:help|list-.*|libidentify))$/;
const FILTER = /^(?:|-f|--input-file|--shard-(?:count|index))$/;
const REPORT = /^(?:-[ro]|--reporter|--out)$/;
const NOT_FOR_LISTING =
  /^(?:-[rov]|--(?:reporter|out|verbosity|wait-for-keypress|premature-exit-guard-file))$/;

const PLACE = /^(.+)[:(](\d+)\)?$/;
const FINDING = /^(.+)[:(](\d+)\)?: (FAILED|SKIPPED):$/;
const TOTAL = /^(?:test cases: +(\d+)|All tests passed \(\d+ assertions? in (\d+) test cases?\))/;
/** From 3.9 on, the order is random unless an option says otherwise. */
const ORDERLY_VERSION = /is a Catch2? v(?:2|3\.[0-8])\./;

/** An option with its value. A test name, pattern or tag has an empty `name`. */
interface Option {
  readonly name: string;
  readonly args: readonly string[];
}

const signs = {
  ownMain: /CATCH_CONFIG_MAIN\b|Catch2(?:With)?Main/,
  handover: /(?:\.|->)\s*(?:run|applyCommandLine)\s*\(/,
  runner: /\bCatch::Session\b|\bnamespace\s+Catch\b/,
};

const common: Pick<Framework, 'request' | 'narrow' | 'readOutput'> = {
  request(written) {
    const options = optionsIn(written);
    if (options.some(({ name }) => QUERY.test(name))) return undefined;
    const args = without(NOT_FOR_LISTING, written);
    const [filter, ...more] = options.filter(({ name }) => FILTER.test(name));
    const spec = filter?.name === '' && more.length === 0 ? filter.args[0] : undefined;
    return {
      args,
      isFiltered: filter !== undefined,
      reportsElsewhere: options.some(({ name }) => REPORT.test(name)),
      shortcut:
        spec === undefined || /^~?\[/.test(spec)
          ? undefined
          : {
              // A pattern also finds the hidden cases.
              args: [...without(FILTER, args), '*'],
              pick({ byName }) {
                const named = byName.get(spec.replace(/\\(.)/g, '$1')) ?? byName.get(spec);
                return named && [named];
              },
            },
    };
  },

  narrow(args, chosen, all) {
    const cases = new Set(chosen);
    const filters = chosen.map((one) => {
      const others = all.filter((other) => other !== one && finds(one, other));
      for (const other of others) if (finds(other, one)) cases.add(other);
      return [one, ...others.filter((other) => !finds(other, one))].map(patternOf).join('~');
    });
    return {
      args: [...without(FILTER, args), filters.join(',')],
      cases: all.filter((one) => cases.has(one)),
    };
  },

  readOutput(lines, { args, cases, locate }) {
    const verdicts = new Map<Case, Verdict>();
    let current: Case | undefined;
    let count: number | undefined;
    for (const [index, line] of lines.entries()) {
      if (/^\.{30,}$/.test(line)) current = caseOfHeader(lines, index, cases, locate);
      const total = TOTAL.exec(line);
      if (total) count = Number(total[1] ?? total[2]);
      const [, file, number, word] = FINDING.exec(line) ?? [];
      if (!current || word === undefined) continue;

      const message = paragraphAt(lines, index + 1)
        .join('\n')
        .trim();
      const earlier = verdicts.get(current);
      const failure = { message, location: locate(file, number) };
      // What stands outside of the sections runs once for each of them.
      const failures = [
        ...(earlier?.failures ?? []).filter((other) => !isDeepStrictEqual(other, failure)),
        failure,
      ];
      if (word === 'SKIPPED') verdicts.set(current, earlier ?? { outcome: 'skipped' });
      else if (message.includes('due to a fatal error condition'))
        verdicts.set(current, { outcome: 'unfinished', failures });
      else
        verdicts.set(current, current.expectation ? { outcome: 'passed' } : { outcome: 'failed', failures });
    }
    const order = optionsIn(args).find(({ name }) => name === '--order');
    const isShuffled = order
      ? order.args.join().includes('rand')
      : lines.some((line) => line.startsWith('Randomness seeded')) &&
        !lines.some((line) => ORDERLY_VERSION.test(line));
    return { verdicts, count, isInOrder: !isShuffled };
  },
};

export const catch2: Framework = {
  ...common,
  signs: { ...signs, bytes: /--list-test-names-only/ },
  // The first list has the tags, and the second has names that are not wrapped.
  listing: (args) => [...args, '--list-tests', '--list-test-names-only', '--verbosity', 'high'],
  parseListing({ stdout }, locate) {
    const entries = stdout.slice(stdout.search(/test cases:$/m)).split(/^ {2}(?=\S)/m);
    const names = [...stdout.matchAll(/^(.*)\t@(.+)[:(](\d+)\)?$/gm)];
    return names.map(([, name = '', file, line], index) => ({
      name: name.replace(/^"(#.*)"$/, '$1'),
      location: locate(file, line),
      expectation: expectationOf(entries[index + 1]?.split(/\n\S/, 1)[0]?.replace(/\s/g, '')),
    }));
  },
};

export const catch3: Framework = {
  ...common,
  signs: { ...signs, bytes: /--colour-mode|libCatch2(?:Main)?d?\.(?:so|dylib|\d)|Catch2(?:Main)?d?\.dll/ },
  listing(args, file) {
    const isOrdered = optionsIn(args).some(({ name }) => name === '--order');
    return [...args, ...(isOrdered ? [] : ['--order', 'decl']), '--list-tests', '-r', 'xml', '-o', file];
  },
  parseListing: async ({ file }, locate) =>
    (await xmlRecords(file, 'TestCase')).map(({ Name = '', File, Line, Tags }) => ({
      name: Name,
      location: locate(File, Line),
      expectation: expectationOf(Tags),
    })),
};

function expectationOf(tags = ''): Case['expectation'] {
  if (tags.includes('[!shouldfail]')) return 'should fail';
  return tags.includes('[!mayfail]') ? 'may fail' : undefined;
}

/** An option that the program has added is taken to have a value. */
function optionsIn(written: readonly string[]): Option[] {
  const options: Option[] = [];
  // catch_discover_tests passes empty arguments, and "--out file" as one.
  for (let rest = written.filter((arg) => arg !== ''); rest[0] !== undefined;) {
    const name = /^-[^ :=]*/.exec(rest[0])?.[0] ?? '';
    const hasValue = name === rest[0] && !WITHOUT_VALUE.test(name) && !rest[1]?.startsWith('-');
    options.push({ name, args: rest.slice(0, hasValue ? 2 : 1) });
    rest = rest.slice(hasValue ? 2 : 1);
  }
  return options;
}

function without(unwanted: RegExp, args: readonly string[]): string[] {
  return optionsIn(args).flatMap((option) => (unwanted.test(option.name) ? [] : option.args));
}

/** A star at either end is a wildcard and cannot be escaped, so it gets a second one that stands for itself. */
function patternOf({ name }: Case): string {
  return `"${name.replace(/["\\,]/g, '\\$&').replace(/^\*|\*$/g, '**')}"`;
}

/** Whether the pattern of one case finds the other. */
function finds(one: Case, other: Case): boolean {
  const [wanted, name] = [one.name.trim().toLowerCase(), other.name.trim().toLowerCase()];
  if (wanted.startsWith('*')) return wanted.endsWith('*') ? name.includes(wanted) : name.endsWith(wanted);
  return wanted.endsWith('*') ? name.startsWith(wanted) : name === wanted;
}

/**
 * Above the dotted line at `end` are a rule, the names of the case and its sections, another rule, and the place of
 * the innermost section. Long names are wrapped, so one may look like another with a section.
 */
function caseOfHeader(
  lines: readonly string[],
  end: number,
  cases: readonly Case[],
  locate: Locate,
): Case | undefined {
  const squeezed = (text: string): string => text.replace(/[\s-]/g, '');
  let start = end - 3;
  while (start > 0 && !/-{30}$/.test(lines[start - 1] ?? '')) start--;
  const title = lines.slice(start, end - 2);
  const names = new Set(title.map((_, index) => squeezed(title.slice(0, index + 1).join(''))));
  const [, file, line] = PLACE.exec(lines[end - 1] ?? '') ?? [];
  const place = locate(file, line);
  const distanceOf = (location: SourceLine | undefined): number =>
    place && location?.file === place.file && location.line <= place.line
      ? place.line - location.line
      : Number.MAX_SAFE_INTEGER;
  const isExact = ({ name }: Case): number => Number(name === title[0]);
  return cases
    .filter(({ name }) => names.has(squeezed(name)))
    .sort((a, b) => distanceOf(a.location) - distanceOf(b.location) || isExact(b) - isExact(a))[0];
}
