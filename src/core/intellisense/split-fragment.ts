const POSIX_WORD = /(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s"'\\])+/gs;
const POSIX_QUOTING = /"((?:\\.|[^"\\])*)"|'([^']*)'|\\(.)/gs;
const WINDOWS_WORD = /(?:"(?:\\[\\"]|[^"])*"|\\[\\"]|[^\s"])+/g;

/** The arguments in a piece of a command line that CMake has quoted for the platform's shell. */
export function splitFragment(fragment: string, platform: NodeJS.Platform): string[] {
  return platform === 'win32'
    ? (fragment.match(WINDOWS_WORD) ?? []).map(unquoteWindows)
    : (fragment.match(POSIX_WORD) ?? []).map(unquotePosix);
}

function unquotePosix(word: string): string {
  return word.replace(
    POSIX_QUOTING,
    (_, double?: string, single?: string, escaped?: string) =>
      double?.replace(/\\(["\\$`])/g, '$1') ?? single ?? escaped ?? '',
  );
}

/** Backslashes escape only in front of a quote, so that paths need no doubling. */
function unquoteWindows(word: string): string {
  return word.replace(
    /(\\*)"/g,
    (_, { length }: string) => '\\'.repeat(Math.floor(length / 2)) + '"'.repeat(length % 2),
  );
}
