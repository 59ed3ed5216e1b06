import path from 'node:path';
import { describeLocation } from '../core/documents/document';
import { KitManager } from '../core/kits/kit-manager';
import { Project } from '../core/project/project';
import { sourceDirectoriesOf } from '../core/project/source-directories';
import type { Workspace } from '../core/settings/workspace';
import { createToolbox } from '../core/setup/toolbox';
import { UserError } from '../core/system/errors';
import { statOf } from '../core/system/files';
import type { Host } from '../core/system/host';
import { type Call, UsageError } from './call';
import { readFolderSettings } from './folder-settings';
import type { Screen } from './screen';

/** What every command works with. */
export interface Session {
  readonly call: Call;
  readonly screen: Screen;
  readonly signal: AbortSignal;
  readonly project: Project;
  readonly kitManager: KitManager;
}

/** The substitutions that need no editor. */
const answers: Record<string, (project: Project) => unknown> = {
  'cmake.buildKit': (project) => project.selection.values.kit,
  'cmake.buildType': async (project) => (await project.modes.current.buildType()) ?? 'Unspecified',
  'cmake.buildDirectory': async (project) => (await project.locate()).buildDirectory,
  'cmake.activeFolderName': ({ workspace }) => workspace.folder.name,
  'cmake.activeFolderPath': ({ workspace }) => workspace.folder.path,
  'cmake.activeConfigurePresetName': (project) => project.selection.values.configurePreset,
};

export async function openSession(
  call: Call,
  host: Host,
  screen: Screen,
  signal: AbortSignal,
): Promise<Session> {
  const root = path.resolve(call.folder);
  if (!(await statOf(root))?.isDirectory()) throw new UsageError(`${root} is not a folder.`);
  const file = path.join(root, '.vscode', 'settings.json');
  const settings = (await readFolderSettings(file, screen)).with({
    'cmake.languageServerOnlyMode': false,
    ...(call.presets.length > 0 && { 'cmake.useCMakePresets': 'always' }),
    ...(call.kits.length + call.variants.length > 0 && { 'cmake.useCMakePresets': 'never' }),
  });

  const toolbox = createToolbox(host);
  const folder = { name: path.basename(root), path: root };
  const opened: { project?: Project } = {};
  const workspace: Workspace = {
    host,
    log: screen,
    folder,
    allFolders: () => [folder],
    settings: () => settings,
    settingsFiles: () => [{ file, root: [] }],
    runCommand: (id) =>
      toolbox.trail.follow(id, async () => {
        if (opened.project && Object.hasOwn(answers, id)) return await answers[id]?.(opened.project);
        throw new UserError(
          `\${command:${id}} needs the editor. Replace it, in the settings, kit or variant that has it, with a value or \${env:…}.`,
        );
      }),
    runTask(label) {
      screen.warn(`The task "${label}" is skipped, because tasks need the editor.`);
      return Promise.resolve(0);
    },
  };

  const directories = await sourceDirectoriesOf(workspace);
  const kitManager = new KitManager(host);
  const context = {
    workspace,
    toolbox,
    sourceDirectory: chooseDirectory(directories, root, call),
    hasSiblings: directories.length > 1,
    jobs: call.jobs,
  };
  opened.project = new Project(context, kitManager, {
    read: () => undefined,
    write: () => Promise.resolve(),
  });
  return { call, screen, signal, kitManager, project: opened.project };
}

/** There is no Problems view to show these in. */
export function reportMistakes(problems: Project['modes']['current']['problems'], screen: Screen): void {
  for (const problem of problems) screen.warn(`${describeLocation(problem)}: ${problem.message}`);
}

function chooseDirectory(directories: readonly string[], root: string, { project, command }: Call): string {
  const candidates =
    project === undefined
      ? directories
      : directories.filter((directory) => directory === path.resolve(root, project));
  const [first, second] = candidates;
  // Kits belong to the folder, whichever project is meant.
  if (command === 'kits' && project === undefined) return first ?? root;
  if (first !== undefined && second === undefined) return first;
  const names = directories.map((directory) => path.relative(root, directory) || '.').join(', ');
  throw new UsageError(
    directories.length === 0
      ? `${root} is excluded by cmake.exclude.`
      : `Say which project with --project. The projects are: ${names}.`,
  );
}
