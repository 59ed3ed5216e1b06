import { UserError } from '../system/errors';
import { commandLine, defaultDialect, dialectOf, quote, type ShellDialect } from '../system/quoting';
import { type Launch, type Redirections, wordsOf } from './launch';

interface TerminalCommand {
  /** The shell to type it into, where the user's own will not do. */
  readonly shellPath?: string;
  readonly line: string;
}

/** What Run types. `shell` is the user's default one, or empty if that is not known. */
export function terminalCommandOf(launch: Launch, shell: string): TerminalCommand {
  const { name, cwd, environment, stdin, stdout } = launch;
  if (launch.isCwdOpen) {
    throw new UserError(
      `The working directory of "${name}", ${cwd}, has a variable that Run does not know. Use Debug, or give it another with "CMake: Set Launch Options".`,
    );
  }
  const usual = shell ? dialectOf(shell) : defaultDialect(environment.platform);
  const plainShell = environment.platform === 'win32' ? (environment.get('ComSpec') ?? 'cmd.exe') : '/bin/sh';
  // PowerShell has no "<", and its ">" may change the encoding.
  const shellPath = usual === 'powershell' && (stdin ?? stdout) ? plainShell : undefined;
  const dialect = shellPath ? dialectOf(shellPath) : usual;
  const words = [commandLine(wordsOf(launch), dialect), ...redirectionWords(launch, dialect)];
  return { shellPath, line: words.join(' ') };
}

export function redirectionWords({ stdin, stdout }: Redirections, dialect: ShellDialect): string[] {
  // To cmd.exe, "=" ends the name of a file.
  const quoted = (file: string): string => quote(file, dialect).replace(/^[^"']*=[^"']*$/, '"$&"');
  return [...(stdin ? ['<', quoted(stdin)] : []), ...(stdout ? ['>', quoted(stdout)] : [])];
}
