import path from 'node:path';
import type { Workspace } from '../settings/workspace';
import { cmakeOfFolder, type ToolCaches } from '../setup/project-context';
import { UserError } from '../system/errors';
import { isFile } from '../system/files';
import { runProcess } from '../system/process';
import type { DebuggerPipe } from './debugger-pipe';

interface Script {
  readonly file: string;
  readonly args: readonly string[];
  readonly variables: readonly { readonly name: string; readonly value: string }[];
}

interface Context {
  readonly workspace: Workspace;
  readonly caches: ToolCaches;
  readonly signal: AbortSignal;
  readonly onLines: (lines: readonly string[]) => void;
}

/** Runs a CMake script under the debugger, and resolves to its exit code. It needs no project. */
export async function runScript(
  script: Script,
  pipe: DebuggerPipe,
  { workspace, caches, signal, onLines }: Context,
): Promise<number> {
  const { host, folder } = workspace;
  const file = path.resolve(folder.path, script.file);
  if (!(await isFile(file))) throw new UserError(`The script ${file} does not exist. Correct "scriptPath".`);

  const variables = script.variables.map(({ name, value }) => [name, value] as const);
  const { cmake, environment } = await cmakeOfFolder(workspace, caches, variables, signal);
  // CMake ignores a definition that comes after the script.
  const isDefinition = (arg: string, index: number): boolean =>
    arg.startsWith('-D') || script.args[index - 1] === '-D';
  const args = [
    ...pipe.argumentsFor(cmake),
    ...script.args.filter(isDefinition),
    '-P',
    file,
    ...script.args.filter((arg, index) => !isDefinition(arg, index)),
  ];
  const report = (lines: readonly string[]): void => {
    pipe.onLines(lines);
    onLines(lines);
  };
  return runProcess(host, { command: cmake.path, args, cwd: folder.path, environment }, report, { signal });
}
