import type { Workspace } from '../settings/workspace';
import { messageOf } from '../system/errors';
import { withinTimeLimit } from '../system/time-limit';
import type { TestCase } from './test-case';

/** The parts of each test's name, by its id: the suites from the outermost on, and last the test's own. */
export function splitNames(tests: readonly TestCase[], workspace: Workspace): Map<string, readonly string[]> {
  const settings = workspace.settings();
  const delimiter = settings.get('ctest.testSuiteDelimiter');
  const limit = settings.get('ctest.testSuiteDelimiterMaxOccurrence') || Infinity;
  const splitting = (split: (name: string) => string[]): Map<string, string[]> =>
    new Map(tests.map(({ id, name }) => [id, split(name)]));
  try {
    if (delimiter !== null) {
      // As a regular expression, "." would split at every character.
      const expression = new RegExp(delimiter.replace(/^\W$/, '\\$&'), 'g');
      return withinTimeLimit(() => splitting((name) => splitName(name, expression, limit)));
    }
  } catch (error) {
    const cause = error instanceof SyntaxError ? messageOf(error) : 'It takes too long';
    workspace.log.warn(`cmake.ctest.testSuiteDelimiter is ignored. ${cause}.`);
  }
  return splitting((name) => [name]);
}

/** No part is empty. */
function splitName(name: string, delimiter: RegExp, limit: number): string[] {
  const suites = [];
  let start = 0;
  for (const { index, 0: found } of name.matchAll(delimiter)) {
    const end = index + found.length;
    if (suites.length === limit || end === name.length) break;
    if (index > start) suites.push(name.slice(start, index));
    start = end;
  }
  return [...suites, name.slice(start)];
}
