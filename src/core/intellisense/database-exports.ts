import path from 'node:path';
import type { Snapshot } from '../driver/snapshot';
import type { Project } from '../project/project';
import { expand, extendScope } from '../settings/expansion';
import { projectScope } from '../setup/project-context';

/** In rising order of precedence, for a file that both name. */
const exportSettings = ['copyCompileCommands', 'mergedCompileCommands'] as const;

/** A file that a setting wants filled with compile commands. */
export interface DatabaseExport {
  readonly setting: `cmake.${(typeof exportSettings)[number]}`;
  readonly destination: string;
  readonly databases: readonly string[];
}

export function databaseIn(directory: string): string {
  return path.join(directory, 'compile_commands.json');
}

export function exportsDatabase({ workspace }: Project): boolean {
  return exportSettings.some((key) => workspace.settings().get(key) !== null);
}

/** What the settings ask for. Of projects that would copy to one file, `active` does. */
export async function databaseExportsOf(
  projects: readonly Project[],
  active?: Project,
): Promise<DatabaseExport[]> {
  const trusted = projects.filter(({ workspace }) => workspace.host.isTrusted);
  if (!trusted.some(exportsDatabase)) return [];

  const snapshots = new Map<Project, Snapshot>();
  for (const project of trusted) {
    // While a window opens, a merged file must not lose the projects that are slower to load.
    const snapshot = project.snapshot ?? (await project.loadModel().catch(() => undefined));
    if (snapshot) snapshots.set(project, snapshot);
  }
  const activeLast = [...snapshots].sort(([a], [b]) => Number(a === active) - Number(b === active));
  const exports = new Map<string, DatabaseExport>();
  for (const key of exportSettings) {
    for (const [project, snapshot] of activeLast) {
      const written = project.workspace.settings().get(key);
      if (written === null) continue;
      const destination = await resolvePath(written, project, snapshot);
      const sources = key === 'copyCompileCommands' ? [snapshot] : [...snapshots.values()];
      const databases = sources.map(({ buildDirectory }) => databaseIn(buildDirectory));
      exports.set(destination, { setting: `cmake.${key}`, destination, databases });
    }
  }
  return [...exports.values()];
}

async function resolvePath(written: string, project: Project, snapshot: Snapshot): Promise<string> {
  const scope = extendScope(projectScope(project.context, project.lifetime), {
    variables: {
      buildType: () => snapshot.configuration,
      generator: () => snapshot.cache.get('CMAKE_GENERATOR')?.text,
      buildKit: () => project.selection.values.kit,
      presetName: () => project.selection.values.configurePreset,
    },
  });
  return path.resolve(project.workspace.folder.path, await expand(written, scope));
}
