import { type Place, placeOf, severityOf } from '../finding';
import type { FindingBuffer, Parser } from '../finding-buffer';
import { splitWarningFlag } from './warning-flag';

const PLACE = /^((?:[A-Za-z]:)?[^:"]+):(\d{1,9}):(\d{1,9})(?:-\d{1,9})?:$/;
const MESSAGE = /^((?:Fatal )?Error|Warning): (.*)/s;
const SOURCE_EXCERPT = /^ {1,9}\d{0,9} \||^\.{3,9}$/;

/** gfortran prints one or two places, each with a source excerpt, and only then the message. */
export function gfortranParser(findings: FindingBuffer): Parser {
  let first: Place | undefined;
  let second: Place | undefined;

  return (line) => {
    const heading = line.endsWith(':') ? PLACE.exec(line) : null;
    if (heading && !line.startsWith(' ') && !line.startsWith('In file included from ')) {
      const place = placeOf(heading[1], heading[2], heading[3]);
      if (first) second = place;
      else first = place;
      return true;
    }
    if (!first) return false;

    const [, level, text] = MESSAGE.exec(line) ?? [];
    if (text === undefined) return SOURCE_EXCERPT.test(line);
    findings.open({ source: 'gcc', severity: severityOf(level), place: first, ...splitWarningFlag(text) });
    if (second) findings.annotate('gcc', { place: second, message: 'The place marked (2)' });
    first = second = undefined;
    return true;
  };
}
