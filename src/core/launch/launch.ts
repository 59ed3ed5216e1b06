import path from 'node:path';
import { ReplyReader } from '../driver/file-api/reply-reader';
import type { Executable } from '../driver/snapshot';
import type { Project, RunOptions } from '../project/project';
import { expand, expandAll, type Scope } from '../settings/expansion';
import type { LaunchOptions } from '../settings/launch-settings';
import type { Settings } from '../settings/settings';
import type { BuildSetup } from '../setup/build-setup';
import type { ProjectContext } from '../setup/project-context';
import type { Environment } from '../system/environment';
import { openSetting, UserError } from '../system/errors';
import { isFile, isSameFile, statOf } from '../system/files';
import type { Host } from '../system/host';
import type { Invocation } from '../system/process';
import { type DebugKeys, LaunchValues } from './launch-values';
import { launchersOf } from './launchers';
import { refusalToStart } from './machine';

/** The files that a program reads and writes in place of a terminal. */
export interface Redirections {
  readonly stdin?: string;
  readonly stdout?: string;
}

/** How to start a program, with or without a debugger. */
export interface Launch extends Redirections {
  readonly name: string;
  /** The words that go before the program: its test launcher and its emulator, with their arguments. */
  readonly launchers?: readonly string[];
  readonly program: string;
  readonly args: readonly string[];
  readonly cwd: string;
  /** `cwd` holds a variable that is left for VS Code, which resolves it only for a debugger. */
  readonly isCwdOpen?: boolean;
  readonly environment: Environment;
  /** About all such variables. */
  readonly warnings?: readonly string[];
  /** Worked out on request, so that Run starts no `${command:…}` of theirs. */
  debugKeys(): Promise<DebugKeys>;
}

/**
 * With the target's launchers. It may have to configure, so it must not be called from inside an operation.
 * `setup` is for a target of a side build.
 */
export async function launchIn(
  project: Project,
  target: Executable,
  { setup, ...options }: Pick<RunOptions, 'signal' | 'terminal' | 'onStart'> & { setup?: BuildSetup } = {},
): Promise<Launch> {
  const launch = await launchOf(target, setup ?? (await project.plan()).setup, project.context);
  const snapshot = setup
    ? await new ReplyReader(setup.buildDirectory).read(setup.configuration)
    : project.snapshot;
  return { ...launch, launchers: snapshot && (await launchersOf(project, snapshot, target, options)) };
}

/** The whole command, from the first launcher to the last argument. */
export function wordsOf({ launchers = [], program, args }: Launch): string[] {
  return [...launchers, program, ...args];
}

/** Throws for a program of another machine that has no emulator. */
export function assertRunsHere({ name, program, launchers = [] }: Launch, host: Host): void {
  const refusal = launchers.length === 0 && refusalToStart(name, program, host);
  if (refusal) throw new UserError(refusal);
}

/** What Run starts, but for the redirections. Throws if this machine cannot run it. */
export function invocationOf(launch: Launch, host: Host): Invocation {
  assertRunsHere(launch, host);
  const { program, cwd, environment } = launch;
  const [command = program, ...args] = wordsOf(launch);
  return { command, args, cwd, environment };
}

/** The target's own options win over those that `cmake.debugConfig` gives to every program. */
export async function launchOf(
  target: Executable,
  setup: BuildSetup,
  context: ProjectContext,
): Promise<Launch> {
  const settings = context.workspace.settings();
  const shared = settings.get('debugConfig');
  const own = launchOptionsOf(target.name, settings);
  const folder = context.workspace.folder.path;
  if (!(await isFile(target.artifact))) {
    throw new UserError(
      `${target.artifact} does not exist. Build it, or turn cmake.buildBeforeRun on.`,
      openSetting('cmake.buildBeforeRun'),
    );
  }

  const values = new LaunchValues(setup, context, { ofTarget: own.environment });
  const written = own.cwd ?? shared.cwd;
  const directory = written
    ? await expand(written, values.scope)
    : path.resolve(setup.buildDirectory, target.workingDirectory ?? path.dirname(target.artifact));
  const isCwdOpen = values.warnings.size > 0 && directory.includes('${');
  const cwd = isCwdOpen ? openPathIn(folder, directory) : path.resolve(folder, directory);
  if (!isCwdOpen && !(await isDirectory(cwd))) {
    throw new UserError(
      `The working directory of "${target.name}", ${cwd}, does not exist. Create it, or set another.`,
      openSetting(own.cwd === undefined && written ? 'cmake.debugConfig' : 'cmake.launchOptions'),
    );
  }
  return {
    name: target.name,
    program: target.artifact,
    args: await expandAll(own.args ?? shared.args ?? [], values.scope),
    cwd,
    isCwdOpen,
    environment: await values.environment(),
    ...(await redirectionsOf(target.name, own, folder, values.scope)),
    warnings: [...values.warnings],
    debugKeys: () => values.debugKeys(),
  };
}

/** It is not normalized, since a variable may stand for several folders. One at the start is taken for absolute. */
function openPathIn(folder: string, text: string): string {
  return text.startsWith('${') || path.isAbsolute(text) ? text : `${folder}${path.sep}${text}`;
}

async function isDirectory(file: string): Promise<boolean> {
  return (await statOf(file))?.isDirectory() ?? false;
}

async function redirectionsOf(
  name: string,
  options: LaunchOptions,
  folder: string,
  scope: Scope,
): Promise<Redirections> {
  const resolve = async (written?: string): Promise<string | undefined> =>
    written ? path.resolve(folder, await expand(written, scope)) : undefined;
  const refusal = (key: keyof Redirections, file: string, cause: string): UserError =>
    new UserError(`The ${key} of "${name}", ${file}, ${cause}.`, openSetting('cmake.launchOptions'));

  const stdin = await resolve(options.stdin);
  const stdout = await resolve(options.stdout);
  if (stdin && (!(await statOf(stdin)) || (await isDirectory(stdin))))
    throw refusal('stdin', stdin, 'is not a file. Create it, or name another');
  if (stdout && (await isDirectory(stdout))) throw refusal('stdout', stdout, 'is a folder. Name a file');
  if (stdout && !(await isDirectory(path.dirname(stdout))))
    throw refusal('stdout', stdout, 'is in a folder that does not exist. Create that, or name another file');
  if (stdin && stdout && (await isFile(stdin)) && (await isSameFile(stdin, stdout)))
    throw refusal('stdout', stdout, 'is also its stdin, which would be emptied. Name another file');
  return { stdin, stdout };
}

/** Looked up in a map, so that a target named "constructor" finds nothing of an object's prototype. */
export function launchOptionsOf(target: string, settings: Settings): LaunchOptions {
  return new Map(Object.entries(settings.get('launchOptions'))).get(target) ?? {};
}

const WORD = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;

/**
 * Splits a line from an input box, which no shell ever sees. Quotes keep spaces. A backslash escapes nothing,
 * so that Windows paths can be typed as they are.
 */
export function splitArguments(line: string): string[] {
  if (line.replace(WORD, '').trim() !== '') throw new UserError('A quote is not closed.');
  return (line.match(WORD) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

export function joinArguments(args: readonly string[]): string {
  return args.map((arg) => (/^[^\s"']+$/.test(arg) ? arg : `"${arg.replaceAll('"', `"'"'"`)}"`)).join(' ');
}
