import { extendMessage, type Finding } from '../finding';
import type { FindingBuffer, Parser } from '../finding-buffer';

const CONTINUATION = /^ {10}/;

/**
 * The embedded compilers share a front end, which wraps a message onto indented lines and echoes the source
 * line with a caret under it.
 */
export function wrappedMessageParser(
  findings: FindingBuffer,
  parseHeading: (line: string) => Finding | undefined,
): Parser {
  let finding: Finding | undefined;
  let messageBeforeLastLine = '';

  function readContinuation(current: Finding, line: string): boolean {
    const text = line.trim();
    if (text === '^') {
      // Only the caret shows that the line before was indented source, not a part of the message.
      current.message = messageBeforeLastLine;
      findings.close();
    } else if (CONTINUATION.test(line)) {
      messageBeforeLastLine = current.message;
      extendMessage(current, ` ${text}`);
    } else {
      findings.close();
      return false;
    }
    return true;
  }

  return (line) => {
    if (finding && finding === findings.current && readContinuation(finding, line)) return true;
    const heading = parseHeading(line);
    if (!heading) return false;
    finding = findings.open(heading);
    messageBeforeLastLine = heading.message;
    return true;
  };
}
