import { placeOf, severityOf } from '../finding';
import type { FindingBuffer, Parser } from '../finding-buffer';
import { wrappedMessageParser } from './wrapped-message';

const MESSAGE = /^(?:"([^"]+)", ?(\d{1,9}) {1,4})?((?:Fatal [Ee]|E)rror|Warning|Remark)\[(\w{1,10})\]:(.*)/s;

/** The IAR compiler, assembler and linker. The linker's messages have no place, and codes that start with L. */
export function iarParser(findings: FindingBuffer): Parser {
  return wrappedMessageParser(findings, (text) => {
    const [, file, line, level, code, message] = MESSAGE.exec(text) ?? [];
    if (message === undefined) return undefined;
    const place = placeOf(file, line);
    return {
      source: 'iar',
      fromLinker: code?.startsWith('L'),
      severity: severityOf(level),
      code,
      place,
      message,
    };
  });
}
