import type { Environment } from '../system/environment';
import { looksSecret, MASK, maskValue, PASSWORD_IN_URL } from '../system/secret-names';
import type { BuildSetup } from './build-setup';

/** A shorter one would match all over unrelated output. It is still masked where it follows its name. */
const MIN_LENGTH_IN_TEXT = 6;

/** Hides the values of one setup's secret-looking cache entries and variables, wherever they turn up. */
export class Secrets {
  private readonly values: readonly string[];

  constructor({ cache }: BuildSetup, environment: Environment) {
    const named = [
      ...[...cache].flatMap(([name, entry]) =>
        [entry, ...entry.overridden].map(({ value }) => [name, value.text] as const),
      ),
      ...Object.entries(environment.toRecord()),
    ];
    const values = named.flatMap(([name, value]) =>
      looksSecret(name, value) ? value.split('\n') : (value.match(PASSWORD_IN_URL) ?? []),
    );
    this.values = [...new Set(values)]
      .filter(({ length }) => length >= MIN_LENGTH_IN_TEXT)
      .sort((a, b) => b.length - a.length);
  }

  inText(text: string): string {
    return this.values.reduce((masked, value) => masked.replaceAll(value, MASK), text);
  }

  inLines(lines: readonly string[]): readonly string[] {
    return this.values.length === 0 ? lines : lines.map((line) => this.inText(line));
  }

  /** Before quoting, which could split a value so that it is no longer found. */
  inArguments(args: readonly string[]): string[] {
    return args.map((arg) => {
      const [, start, name = '', value = ''] = /^((?:-D)?([^:=]+)(?::\w*)?=)(.*)$/s.exec(arg) ?? [];
      return this.inText(start === undefined ? arg : start + maskValue(name, value));
    });
  }
}
