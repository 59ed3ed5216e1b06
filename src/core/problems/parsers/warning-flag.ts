const FLAG = / \[(?:-Werror,)?(-[WRf][\w#+=-]{1,100})(?:,[^\]]{1,100})?\]$/;

/** Splits off the `[-Wunused]` with which GCC and Clang end a message. `-Werror` does not change the code. */
export function splitWarningFlag(text: string): { message: string; code?: string } {
  const flag = text.endsWith(']') ? FLAG.exec(text) : null;
  if (!flag) return { message: text };
  return { message: text.slice(0, flag.index), code: flag[1]?.replace('-Werror=', '-W') };
}
