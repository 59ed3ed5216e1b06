import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import type { Step } from '../project/job';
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

  return withScript(helpScriptFor(edits), (scriptArguments) => {
    const args = [...edits.map(argumentFor), ...scriptArguments];
    const steps: Step[] = [
      { kind: 'configure', watcher: { argumentsFor: () => args, onLines: () => undefined } },
      { kind: 'custom', run: async () => Promise.resolve(onApplied?.()).then(() => 0) },
    ];
    if (thenBuild) steps.push({ kind: 'build', targets: project.buildTargets });
    return project.run({ steps });
  });
}

function argumentFor({ kind, entry: { name, type, text } }: CacheEdit): string {
  // -U takes a glob, in which only brackets make a character plain.
  if (kind === 'remove') return `-U${name.replace(/[*?[]/g, '[$&]')}`;
  // -D drops the spaces at the end of a value, and then one pair of single quotes around it.
  return defineArgument(name, { type, text: /\s$|^'.*'$/s.test(text) ? `'${text}'` : text });
}

/** -D replaces the help of an entry, and `set(… CACHE …)` never puts it back. */
function helpScriptFor(edits: readonly CacheEdit[]): string {
  const quote = (text: string): string => `"${text.replace(/["$@\\]/g, '\\$&')}"`;
  return edits
    .filter(({ kind, entry }) => kind === 'set' && entry.help !== '')
    .map(({ entry }) => `set_property(CACHE ${quote(entry.name)} PROPERTY HELPSTRING ${quote(entry.help)})\n`)
    .join('');
}

/** The script lies outside the build directory, which the configure may empty first. */
async function withScript<T>(script: string, use: (args: readonly string[]) => Promise<T>): Promise<T> {
  if (script === '') return use([]);
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'cmake-workbench-'));
  try {
    const file = path.join(folder, 'keep-help.cmake');
    await fs.writeFile(file, script);
    return await use(['-C', file]);
  } finally {
    await fs.rm(folder, { recursive: true, force: true });
  }
}
