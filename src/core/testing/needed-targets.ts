import type { Target } from '../driver/snapshot';
import { toCMakePath } from '../system/files';
import { isDisabled, listProperty, targetOfPlaceholder, type TestCase } from './test-case';

/** A need that only a build of the default targets is sure to meet. */
export const DEFAULT_TARGETS = Symbol('default targets');
export type Need = string | typeof DEFAULT_TARGETS;

/** What fixtures often do with `cmake -E`. */
const CHORES = /^(?:make_directory|remove|remove_directory|rm|touch|echo|sleep|true|false)$/;

/** Works out which targets a test needs, from the files that it names. */
export class NeededTargets {
  private readonly names: ReadonlySet<string>;
  private readonly byFileName = new Map<string, { name: string; artifact: string }[]>();

  constructor(
    targets: readonly Target[],
    private readonly platform: NodeJS.Platform,
  ) {
    this.names = new Set(targets.map((target) => target.name));
    for (const { name, artifact: written } of targets) {
      if (written === undefined) continue;
      const artifact = this.comparable(written);
      const fileName = artifact.slice(artifact.lastIndexOf('/') + 1);
      this.byFileName.set(fileName, [...(this.byFileName.get(fileName) ?? []), { name, artifact }]);
    }
  }

  /** `missingProgram` is what CTest looked for, if the test has no command. */
  of(test: TestCase, missingProgram?: string): Need[] {
    if (isDisabled(test)) return [];
    const bareName = targetOfPlaceholder(test) ?? missingProgram;
    if (bareName !== undefined && this.names.has(bareName)) return [bareName];

    const command = test.command ?? [missingProgram ?? ''];
    const inCommand = command.flatMap((word) => this.namedIn(word));
    const inProperties = ['ENVIRONMENT', 'ENVIRONMENT_MODIFICATION', 'REQUIRED_FILES']
      .flatMap((property) => listProperty(test, property))
      .flatMap((word) => this.namedIn(word));
    // A script may use anything that the project builds.
    const isKnown = inCommand.length > 0 || isChore(command);
    return [...(isKnown ? [] : ([DEFAULT_TARGETS] as const)), ...inCommand, ...inProperties];
  }

  /** A path may be part of a word, as in `-DPROGRAM=/build/app` or a line for a shell. */
  private namedIn(written: string): string[] {
    const word = this.comparable(written);
    const fileNames = new Set([...word.split(/[/\s;:,"']/), word.slice(word.lastIndexOf('/') + 1)]);
    return [...fileNames]
      .flatMap((fileName) => this.byFileName.get(fileName) ?? [])
      .filter(({ artifact }) => word.includes(artifact))
      .map(({ name }) => name);
  }

  private comparable(text: string): string {
    return this.platform === 'win32' ? toCMakePath(text, this.platform).toLowerCase() : text;
  }
}

function isChore([program = '', mode, action = '']: readonly string[]): boolean {
  return /cmake(?:\.exe)?$/i.test(program) && mode === '-E' && CHORES.test(action);
}
