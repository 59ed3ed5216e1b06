import path from 'node:path';
import { DocumentError } from '../core/documents/document';
import { readDocumentFile } from '../core/documents/document-file';
import { parseJsonDocument } from '../core/documents/json-document';
import { isObject } from '../core/documents/validation';
import { KitManager } from '../core/kits/kit-manager';
import type { Problem } from '../core/problems/problem';
import { Project } from '../core/project/project';
import { sourceDirectoriesOf } from '../core/project/source-directories';
import { substitutions } from '../core/project/substitutions';
import { CommandStack } from '../core/settings/command-stack';
import { settingDefinitions } from '../core/settings/definitions';
import { findSetting, Settings } from '../core/settings/settings';
import type { Workspace } from '../core/settings/workspace';
import { createToolCaches } from '../core/setup/project-context';
import { UserError } from '../core/system/errors';
import { statOf } from '../core/system/files';
import type { Host, Log } from '../core/system/host';
import { describeLocation } from '../core/system/location';
import { type Call, UsageError } from './call';
import type { Screen } from './screen';

/** What every command works with. */
export interface FolderSession {
  readonly call: Call;
  readonly screen: Screen;
  readonly signal: AbortSignal;
  readonly workspace: Workspace;
}

export interface Session extends FolderSession {
  readonly project: Project;
  readonly kitManager: KitManager;
}

/** `opened` gets the project once there is one, since a `${command:…}` may ask about it. */
export async function openFolder(
  call: Call,
  host: Host,
  screen: Screen,
  signal: AbortSignal,
  opened: { project?: Project } = {},
): Promise<FolderSession> {
  const root = path.resolve(call.folder ?? '.');
  if (!(await statOf(root))?.isDirectory()) throw new UsageError(`${root} is not a folder.`);
  const file = path.join(root, '.vscode', 'settings.json');
  const settings = await readFolderSettings(file, screen);
  const commandStack = new CommandStack();

  const folder = { name: path.basename(root), path: root };
  const workspace: Workspace = {
    host,
    log: screen,
    commandStack,
    isUnattended: true,
    frontEnd: `"cmake-workbench ${call.command}"`,
    folder,
    allFolders: () => [folder],
    settings: () => settings,
    settingsFiles: () => [{ file, root: [] }],
    runCommand: (id) =>
      commandStack.run(id, async () => {
        const answer = Object.entries(substitutions).find(([name]) => name === id)?.[1];
        if (opened.project && answer) return await answer(opened.project);
        throw new UserError(
          `\${command:${id}} needs the editor. Replace it, in the settings, kit or variant that has it, with a value or \${env:…}.`,
        );
      }),
    runTask(label) {
      screen.warn(`The task "${label}" is skipped, because tasks need the editor.`);
      return Promise.resolve(0);
    },
  };
  return { call, screen, signal, workspace };
}

export async function openSession(
  call: Call,
  host: Host,
  screen: Screen,
  signal: AbortSignal,
): Promise<Session> {
  const opened: { project?: Project } = {};
  const { workspace } = await openFolder(call, host, screen, signal, opened);
  const directories = await sourceDirectoriesOf(workspace);
  const kitManager = new KitManager(host);
  const context = {
    workspace,
    caches: createToolCaches(host),
    sourceDirectory: chooseDirectory(directories, workspace.folder.path, call),
    hasSiblings: directories.length > 1,
    jobs: call.jobs,
  };
  const store = { read: () => undefined, write: () => Promise.resolve() };
  const usePresets = call.preset ? 'always' : (call.kit ?? call.variant) ? 'never' : undefined;
  opened.project = new Project(context, kitManager, store, usePresets);
  return { call, screen, signal, workspace, kitManager, project: opened.project };
}

/** There is no Problems view to show these in. */
export function reportMistakes(problems: readonly Problem[], screen: Screen): void {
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

/** The settings of one settings.json, as VS Code would give them. */
async function readFolderSettings(file: string, log: Log): Promise<Settings> {
  const source = await readDocumentFile(file, ([key]) => /^cmake(\.|$)/.test(String(key)));
  const document = source && parseJsonDocument(file, source.text);
  const written = document?.value ?? {};
  if (!isObject(written)) throw new DocumentError({ file, line: 1 }, 'Settings stand between { and }.');

  const defaults = new Map(
    Object.entries(settingDefinitions).map(([key, definition]) => [`cmake.${key}`, definition.default]),
  );
  return new Settings(
    (name) => merged(defaults.get(name), findSetting(written, name)?.value),
    (message) => log.warn(message),
  );
}

/** VS Code merges an object into its default, so `cmake.defaultVariants` adds to the built-in variants. */
function merged(base: unknown, value: unknown): unknown {
  if (!isObject(base) || !isObject(value)) return value;
  return {
    ...base,
    ...Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, merged(base[key], inner)])),
  };
}
