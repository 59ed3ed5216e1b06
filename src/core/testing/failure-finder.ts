import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Fault } from '../launch/instrument';
import type { SettingValue } from '../settings/settings';
import type { FailurePattern } from '../settings/test-settings';
import { messageOf } from '../system/errors';
import { withinTimeLimit } from '../system/time-limit';

const MAX_FAILURES = 100;
const MAX_DETAIL_LINES = 50;
/** Keeps an honest but quadratic expression, such as one that starts with `(.*?)`, within the time limit. */
const MAX_LINE_LENGTH = 1000;

export interface Failure extends Fault {
  readonly expected?: string;
  readonly actual?: string;
}

/** Applies `cmake.ctest.failurePatterns` during one run. */
export class FailureFinder {
  private readonly patterns: Set<FailurePattern>;

  constructor(
    setting: SettingValue<'ctest.failurePatterns'>,
    private readonly warn: (message: string) => void,
  ) {
    const written = typeof setting === 'string' ? [setting] : setting;
    this.patterns = new Set(written.map((entry) => (typeof entry === 'string' ? { regexp: entry } : entry)));
  }

  /** Relative file names are looked for in `directories`. Where several patterns fit one line, the first has it. */
  find(output: readonly string[], directories: readonly string[]): Failure[] {
    const text = output.map((line) => line.slice(0, MAX_LINE_LENGTH)).join('\n');
    const byLine = new Map<number, Failure>();
    for (const pattern of this.patterns) {
      for (const match of this.matchesOf(pattern, text)) {
        const lineStart = text.lastIndexOf('\n', match.index);
        if (!byLine.has(lineStart)) byLine.set(lineStart, failureOf(pattern, match, directories));
      }
    }
    return [...byLine].sort(([a], [b]) => a - b).map(([, failure]) => failure);
  }

  private matchesOf(pattern: FailurePattern, text: string): RegExpExecArray[] {
    try {
      return withinTimeLimit(() => {
        const matches = [];
        for (const match of text.matchAll(new RegExp(pattern.regexp, 'gm'))) {
          if (match[0] !== '' && matches.push(match) === MAX_FAILURES) break;
        }
        return matches;
      });
    } catch (error) {
      this.patterns.delete(pattern);
      const cause = error instanceof SyntaxError ? messageOf(error) : 'It takes too long';
      this.warn(`"${pattern.regexp}" in cmake.ctest.failurePatterns is ignored for this run. ${cause}.`);
      return [];
    }
  }
}

function failureOf(pattern: FailurePattern, match: RegExpExecArray, directories: readonly string[]): Failure {
  const group = (index: number | undefined): string | undefined => match[index ?? -1]?.trim();
  const name = group(pattern.file ?? 1);
  const file = name && directories.map((directory) => path.resolve(directory, name)).find(existsSync);
  const summary = group(pattern.message ?? 3);
  const details = summary === 'Failure' ? googletestDetails(match) : '';
  // Without a place to show it at, the text has to say where it happened.
  const message = file && summary ? details || summary : `${match[0]}\n${details}`;
  return {
    message: message.trim(),
    location: file ? { file, line: Number(group(pattern.line ?? 2)) || 1 } : undefined,
    expected: group(pattern.expected),
    actual: group(pattern.actual),
  };
}

/** GoogleTest says only "Failure" on the line that has the place, and explains below it. */
function googletestDetails({ input, index, 0: found }: RegExpExecArray): string {
  const lines = input.slice(index + found.length + 1).split('\n', MAX_DETAIL_LINES);
  const end = lines.findIndex((line) => /^$|^\[ +[A-Z]+ +\]|: Failure$/.test(line));
  return lines.slice(0, end < 0 ? undefined : end).join('\n');
}
