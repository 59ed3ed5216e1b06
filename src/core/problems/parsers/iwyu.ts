import { type FindingBuffer, type Parser, placeOf } from '../finding';

const HEADING = / should (add|remove) these lines:$/;
const SUGGESTION = /^(?:- |#include |#import |class |struct |union |enum |namespace |template ?<)/;
const LINE_RANGE = /^lines (\d{1,9})-/;

/** include-what-you-use. Each line that it wants added or removed is a problem of its own. */
export function iwyuParser(findings: FindingBuffer): Parser {
  let section: { readonly file: string; readonly adds: boolean } | undefined;

  return (line) => {
    const heading = line.endsWith(' these lines:') ? HEADING.exec(line) : null;
    if (heading) {
      section = { file: line.slice(0, heading.index), adds: heading[1] === 'add' };
      return true;
    }
    if (line === '') section = undefined;
    if (!section || !SUGGESTION.test(line)) return false;

    const [code = '', comment = ''] = line.split(' // ', 2).map((part) => part.trim());
    const reason = comment === '' ? '' : ` (${comment})`;
    findings.open({
      source: 'iwyu',
      severity: 'warning',
      place: placeOf(section.file, LINE_RANGE.exec(comment)?.[1]),
      message: section.adds ? `Add ${code}${reason}` : `Remove ${code.slice('- '.length)}`,
    });
    return true;
  };
}
