import path from 'node:path';

export type ShellDialect = 'posix' | 'cmd' | 'powershell';

export function dialectOf(shell: string): ShellDialect {
  const name = path.win32.basename(shell).toLowerCase();
  if (/^cmd(\.exe)?$/.test(name)) return 'cmd';
  return /^(pwsh|powershell)(\.exe)?$/.test(name) ? 'powershell' : 'posix';
}

export function defaultDialect(platform: NodeJS.Platform): ShellDialect {
  return platform === 'win32' ? 'cmd' : 'posix';
}

/** A line that makes the shell run `words[0]` with exactly these arguments. */
export function commandLine(words: readonly string[], dialect: ShellDialect): string {
  const line = words.map((word) => quote(word, dialect)).join(' ');
  return dialect === 'powershell' ? `& ${line}` : line;
}

export function quote(word: string, dialect: ShellDialect): string {
  switch (dialect) {
    case 'posix':
      return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replace(/['\\]|[^\P{Cc}\n]/gu, outsideQuotes)}'`;
    case 'powershell':
      // PowerShell takes the typographic single quotes for quotes too.
      return /^[A-Za-z][\w-]*$/.test(word) ? word : `'${word.replace(/['‘’‚‛]/g, '$&$&')}'`;
    case 'cmd':
      return /^[\w@+=:./\\-]+$/.test(word) ? word : word.split('%').map(quoteForCmd).join('^%');
  }
}

/** Fish reads a backslash even between single quotes, and an interactive shell takes a tab for a key. */
function outsideQuotes(character: string): string {
  if (character === "'" || character === '\\') return `'\\${character}'`;
  const octal = [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  return `'"$(printf '${octal}')"'`;
}

/** A doubled quote reads as one to the program, and leaves cmd.exe inside the quoted text. */
function quoteForCmd(text: string): string {
  return `"${text.replace(/(\\*)("|$)/g, '$1$1$2$2')}"`;
}
