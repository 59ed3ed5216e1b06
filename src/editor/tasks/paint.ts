const DIAGNOSTIC = /^(\S.{0,1000}?[:)] ?)((?:fatal )?error|warning|note)(?=:| [A-Z]+\d+ ?:)/;
const colours: Record<string, number> = { warning: 35, note: 36 };
const RED = 31;

/**
 * A compiler that writes to a pipe uses no colours unless the project asks it to, and adding that flag would
 * rebuild everything. So a message that arrives plain gets the colours that GCC and Clang would give it.
 */
export function paint(line: string): string {
  if (line.includes('\x1b')) return line;
  return line.replace(
    DIAGNOSTIC,
    (_, place: string, severity: string) =>
      `\x1b[1m${place}\x1b[${colours[severity] ?? RED}m${severity}\x1b[0m`,
  );
}
