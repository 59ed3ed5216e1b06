export interface SourceLine {
  readonly file: string;
  /** From 1. */
  readonly line: number;
}

/** One test, as CTest describes it. */
export interface TestCase {
  /** Unique even where names are not, and the same from one listing to the next. */
  readonly id: string;
  readonly name: string;
  /** Its place, from 1, among all tests of the build directory. */
  readonly number: number;
  /** The program and its arguments. CTest gives none while the program does not exist. */
  readonly command?: readonly [string, ...string[]];
  readonly workingDirectory: string;
  readonly location?: SourceLine;
  readonly properties: ReadonlyMap<string, unknown>;
}

/** A property that is a list, such as `LABELS`. */
export function listProperty({ properties }: TestCase, name: string): string[] {
  return [properties.get(name)].flat().filter((value) => typeof value === 'string');
}

export function isDisabled({ properties }: TestCase): boolean {
  return properties.get('DISABLED') === true;
}

/** GoogleTest, Catch2 and doctest learn their tests from the program. Until it is built, one test stands for them. */
export function targetOfPlaceholder({ name, command }: TestCase): string | undefined {
  return command ? undefined : /^(.+)_NOT_BUILT(?:[-_]\w+)?$/.exec(name)?.[1];
}

/** The tests, and those that set up or clean up the fixtures which they require. */
export function withFixtures(chosen: readonly TestCase[], all: readonly TestCase[]): TestCase[] {
  const providers = new Map<string, TestCase[]>();
  for (const test of all) {
    for (const fixture of [
      ...listProperty(test, 'FIXTURES_SETUP'),
      ...listProperty(test, 'FIXTURES_CLEANUP'),
    ])
      providers.set(fixture, [...(providers.get(fixture) ?? []), test]);
  }
  // A set's iterator reaches what is added on the way, so fixtures of fixtures are included.
  const tests = new Set(chosen);
  for (const test of tests) {
    for (const fixture of listProperty(test, 'FIXTURES_REQUIRED'))
      for (const provider of providers.get(fixture) ?? []) tests.add(provider);
  }
  return [...tests];
}

/** Splits `NAME=value` and the like. Without the separator, the second part is empty. */
export function splitAt(separator: string, text: string): [string, string] {
  const index = text.indexOf(separator);
  return index < 0 ? [text, ''] : [text.slice(0, index), text.slice(index + 1)];
}
