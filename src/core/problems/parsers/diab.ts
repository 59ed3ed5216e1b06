import { placeOf, severityOf } from '../finding';
import type { FindingBuffer, Parser } from '../finding-buffer';
import { wrappedMessageParser } from './wrapped-message';

const MESSAGE =
  /^"([^"]+)", (?:line (\d{1,9}): )?((?:fatal |catastrophic )?error|fatal|warning|info) \((\w{1,10}:\d{1,6})\):(.*)/s;

/** The Wind River Diab compiler. */
export function diabParser(findings: FindingBuffer): Parser {
  return wrappedMessageParser(findings, (text) => {
    const [, file, line, level, code, message] = MESSAGE.exec(text) ?? [];
    if (message === undefined) return undefined;
    return { source: 'diab', severity: severityOf(level), code, place: placeOf(file, line), message };
  });
}
