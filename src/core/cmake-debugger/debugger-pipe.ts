import { randomBytes } from 'node:crypto';
import os from 'node:os';
import path from 'node:path';
import semverLessThan from 'semver/functions/lt';
import type { ExtraArguments } from '../driver/cmake-driver';
import type { CMakeProgram } from '../setup/cmake-program';
import { openSetting, UserError } from '../system/errors';

const FIRST_VERSION = '3.27.0';

export function hasDebugger({ version }: CMakeProgram): boolean {
  return !semverLessThan(version, FIRST_VERSION);
}

interface PipeOptions {
  readonly pipeName?: string;
  readonly dapLog?: string;
}

/** The pipe over which one run of CMake talks to a debugger. */
export class DebuggerPipe implements ExtraArguments {
  readonly name: string;
  private markListening = (): void => undefined;
  private readonly listening = new Promise<void>((resolve) => (this.markListening = resolve));

  constructor(private readonly options: PipeOptions = {}) {
    const unique = `cmake-${randomBytes(8).toString('hex')}`;
    this.name =
      options.pipeName ??
      (process.platform === 'win32' ? `\\\\.\\pipe\\${unique}` : path.join(os.tmpdir(), unique));
  }

  readonly argumentsFor = (cmake: CMakeProgram): string[] => {
    if (!hasDebugger(cmake)) {
      throw new UserError(
        `The CMake debugger needs CMake 3.27 or newer, but ${cmake.path} is ${cmake.version}. Upgrade it, or set cmake.cmakePath to a newer one.`,
        openSetting('cmake.cmakePath'),
      );
    }
    const { dapLog } = this.options;
    return ['--debugger', '--debugger-pipe', this.name, ...(dapLog ? ['--debugger-dap-log', dapLog] : [])];
  };

  readonly onLines = (lines: readonly string[]): void => {
    if (lines.some((line) => line.includes('Waiting for debugger client to connect'))) this.markListening();
  };

  /** Whether CMake came to wait for a debugger, rather than ending first. Rejects as `run` does before that. */
  isListening(run: Promise<unknown>): Promise<boolean> {
    return Promise.race([this.listening.then(() => true), run.then(() => false)]);
  }
}
