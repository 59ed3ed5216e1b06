const ESCAPE = '\x1b';

// Control sequences (colours, erasing), operating system commands (GCC's links) and character set switches.
// eslint-disable-next-line no-control-regex -- control characters are what this is about
const SEQUENCE = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]*(?:\x07|\x1b\\)|\(B)/g;

/** The text without terminal escape sequences. */
export function stripColours(text: string): string {
  return text.includes(ESCAPE) ? text.replace(SEQUENCE, '') : text;
}
