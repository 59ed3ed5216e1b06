import { type Finding, placeOf, severityOf } from '../finding';
import type { FindingBuffer, Parser } from '../finding-buffer';
import { wrappedMessageParser } from './wrapped-message';

const COMPILER =
  /^"([^"]+)", (?:line (\d{1,9})(?: \(col\. (\d{1,9})\))?|At end of source): ((?:fatal |catastrophic )?error|warning|remark)(?: (#\d{1,6}(?:-D)?))?:(.*)/is;
const LINKER = /^\[elxr\] \((error|warning)(?: (#\d{1,6}))?\) (.*)/s;

/** The Green Hills compiler and linker. */
export function ghsParser(findings: FindingBuffer): Parser {
  return wrappedMessageParser(findings, (line) => parseCompiler(line) ?? parseLinker(line));
}

function parseCompiler(text: string): Finding | undefined {
  const [, file, line, column, level, code, message] = COMPILER.exec(text) ?? [];
  if (message === undefined) return undefined;
  return { source: 'ghs', severity: severityOf(level), code, place: placeOf(file, line, column), message };
}

function parseLinker(text: string): Finding | undefined {
  const [, level, code, message] = LINKER.exec(text) ?? [];
  if (message === undefined) return undefined;
  return { source: 'ghs', fromLinker: true, severity: severityOf(level), code, message };
}
