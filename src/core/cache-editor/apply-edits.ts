import { withTemporaryFile } from '../documents/text-file';
import { quoteForCMake } from '../driver/cache-copy';
import type { Project } from '../project/project';
import { defineArgument } from '../settings/cache-entries';
import type { CacheEdit } from './draft';

export interface ApplyOptions {
  readonly thenBuild?: boolean;
  /** Awaited once CMake has configured with the edits, before any build. */
  readonly onApplied?: () => Promise<void>;
}

/** Configures with a `-D` or `-U` for each edit, and resolves to the exit code of the last tool that ran. */
export async function applyEdits(
  project: Project,
  edits: readonly CacheEdit[],
  { thenBuild = false, onApplied }: ApplyOptions = {},
): Promise<number> {
  if (edits.length === 0) return thenBuild ? project.build() : project.configure();

  const configureWith = (args: readonly string[]): Promise<number> =>
    project.run(async (driver) => {
      const exitCode = await driver.configure('nothing', { argumentsFor: () => args });
      if (exitCode !== 0) return exitCode;
      await onApplied?.();
      return thenBuild ? driver.build(project.buildTargets) : 0;
    });
  const args = edits.map(argumentFor);
  const script = helpScriptFor(edits);
  if (script === '') return configureWith(args);
  // The script lies outside the build directory, which the configure may empty first.
  return withTemporaryFile('keep-help.cmake', script, (file) => configureWith([...args, '-C', file]));
}

function argumentFor({ kind, entry: { name, type, text } }: CacheEdit): string {
  // -U takes a glob, in which only brackets make a character plain.
  if (kind === 'remove') return `-U${name.replace(/[*?[]/g, '[$&]')}`;
  // -D drops the spaces at the end of a value, and then one pair of single quotes around it.
  return defineArgument(name, { type, text: /\s$|^'.*'$/s.test(text) ? `'${text}'` : text });
}

/** -D replaces the help of an entry, and `set(… CACHE …)` never puts it back. */
function helpScriptFor(edits: readonly CacheEdit[]): string {
  return edits
    .filter(({ kind, entry }) => kind === 'set' && entry.help !== '')
    .map(
      ({ entry }) =>
        `set_property(CACHE ${quoteForCMake(entry.name)} PROPERTY HELPSTRING ${quoteForCMake(entry.help)})\n`,
    )
    .join('');
}
