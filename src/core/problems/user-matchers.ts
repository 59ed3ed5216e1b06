import { type TimeLimitedRunner, timeLimitedRunner } from '../system/time-limit';
import { type Finding, placeOf, severityOf } from './finding';
import type { Severity } from './problem';

/** An entry of `cmake.additionalBuildProblemMatchers`. Numbers name groups of the regular expression. */
export interface CustomMatcher {
  readonly name: string;
  readonly regexp: string;
  readonly file?: number;
  readonly line?: number;
  readonly column?: number;
  readonly severity?: number | Severity;
  readonly message?: number;
  readonly code?: number;
}

// These two keep an honest but quadratic expression, such as one that starts with `(.*)`, within the time limit.
const LINES_PER_TIME_LIMIT = 200;
const MAX_LINE_LENGTH = 4096;

/** Applies `cmake.additionalBuildProblemMatchers`, whose regular expressions may be invalid or never finish. */
export class UserMatchers {
  private readonly expressions = new Map<CustomMatcher, RegExp>();
  private runWithTimeLimit?: TimeLimitedRunner;

  constructor(
    matchers: readonly CustomMatcher[],
    private readonly warn: (message: string) => void,
  ) {
    for (const matcher of matchers) {
      try {
        this.expressions.set(matcher, new RegExp(matcher.regexp));
      } catch (error) {
        warn(`The problem matcher "${matcher.name}" is ignored. ${String(error)}`);
      }
    }
  }

  get isEmpty(): boolean {
    return this.expressions.size === 0;
  }

  /** For each line, what the first matcher that fits makes of it. */
  match(lines: readonly string[]): (Finding | undefined)[] {
    const findings: (Finding | undefined)[] = [];
    for (let start = 0; start < lines.length; start += LINES_PER_TIME_LIMIT) {
      findings.push(...this.matchWithinLimit(lines.slice(start, start + LINES_PER_TIME_LIMIT)));
    }
    return findings;
  }

  private matchWithinLimit(lines: readonly string[]): (Finding | undefined)[] {
    const findings = lines.map((): Finding | undefined => undefined);
    this.runWithTimeLimit ??= timeLimitedRunner();
    for (const [matcher, expression] of this.expressions) {
      try {
        this.runWithTimeLimit(() => {
          lines.forEach((line, index) => {
            findings[index] ??= findingOf(matcher, expression.exec(line.slice(0, MAX_LINE_LENGTH)));
          });
        });
      } catch {
        this.expressions.delete(matcher);
        this.warn(
          `The problem matcher "${matcher.name}" is switched off for this build: its regular expression takes too long.`,
        );
      }
    }
    return findings;
  }
}

function findingOf(matcher: CustomMatcher, groups: RegExpExecArray | null): Finding | undefined {
  if (!groups) return undefined;
  const { name, file = 1, line = 2, column, severity = 'warning', message = 3, code } = matcher;
  const group = (index: number | undefined) => (index === undefined ? undefined : groups[index]?.trim());
  return {
    source: name,
    severity: typeof severity === 'number' ? severityOf(group(severity)) : severity,
    code: group(code),
    place: placeOf(group(file), group(line), group(column)),
    message: group(message) ?? groups.input,
  };
}
