import fs from 'node:fs/promises';
import path from 'node:path';
import * as z from 'zod';
import type { BuildSetup } from '../setup/build-setup';
import { UserError } from '../system/errors';
import { isSameFile, unlessMissing } from '../system/files';
import type { Invocation } from '../system/process';

const databaseSchema = z.array(z.object({ directory: z.string(), command: z.string(), file: z.string() }));

type Entry = z.output<typeof databaseSchema>[number];

/** The command with which the build compiles a file, and the object file that it writes. */
export async function compileInvocation(
  { buildDirectory, build }: BuildSetup,
  file: string,
  configuration = '',
): Promise<{ invocation: Invocation; output?: string }> {
  const entries = await entriesFor(file, await readDatabase(buildDirectory));
  // A multi-config generator lists the file once for each configuration.
  const entry =
    entries.find(({ command }) => command.replaceAll('\\', '/').includes(`.dir/${configuration}/`)) ??
    entries[0];
  if (!entry)
    throw new UserError(
      `${path.basename(file)} is not compiled by this project. Add it to a target, or open a source file that is.`,
    );

  const environment = build.environment.variables;
  // CMake has quoted the command for the platform's shell, so that shell gets it untouched.
  const shell =
    environment.platform === 'win32'
      ? {
          command: environment.get('ComSpec') ?? 'cmd.exe',
          args: ['/d', '/s', '/c', `"${entry.command}"`],
          verbatim: true,
        }
      : { command: '/bin/sh', args: ['-c', entry.command] };
  const [, quoted, bare = quoted] = /(?: -o |\/Fo)(?:"([^"]+)"|(\S+))/.exec(entry.command) ?? [];
  return {
    invocation: { ...shell, cwd: entry.directory, environment },
    output: bare && path.resolve(entry.directory, bare),
  };
}

async function readDatabase(buildDirectory: string): Promise<Entry[]> {
  const file = path.join(buildDirectory, 'compile_commands.json');
  const text = await unlessMissing(fs.readFile(file, 'utf8'));
  if (text === undefined) {
    throw new UserError(
      `There is no ${file}. It needs CMAKE_EXPORT_COMPILE_COMMANDS, and a Ninja or Makefile generator.`,
    );
  }
  try {
    return databaseSchema.parse(JSON.parse(text));
  } catch {
    throw new UserError(`${file} is damaged. Configure again to have it rewritten.`);
  }
}

async function entriesFor(file: string, entries: readonly Entry[]): Promise<Entry[]> {
  const name = path.basename(file).toLowerCase();
  const candidates = entries.filter((entry) => entry.file.toLowerCase().endsWith(name));
  const matches = await Promise.all(
    candidates.map((entry) => isSameFile(path.resolve(entry.directory, entry.file), file)),
  );
  return candidates.filter((_, index) => matches[index]);
}
