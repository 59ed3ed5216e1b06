import { type FindingBuffer, type Parser, type Place, placeOf } from '../finding';

const PROGRAM = /(?:^|[\\/-])ld(?:\.bfd|\.gold)?(?:\.exe)?$/;
const IN_FUNCTION = /^(.+?\.(?:o|obj)\)?): [Ii]n function [`'‘]/s;
// `main.c:3`, `main.c:(.text+0x5)` or `main.c:3:(.text+0x5)`, at times after the object file.
const PLACE =
  /^(?:((?:[A-Za-z]:)?[^:]+\.(?:o|obj)\)?):)??((?:[A-Za-z]:)?[^:]+)(?=:)(?::(\d{1,9}))?(:\([^()]+\)|:function .+)?$/s;
const LINKER_WORDING =
  /^(?:error: )?(?:(?:more )?undefined reference|multiple definition|first defined here)/;
const LEVEL = /^(?:fatal )?(?:error|warning): /i;
const WARNING = /(?:^|: )warning: |^skipping incompatible /i;
const FIRST_DEFINITION = 'first defined here';

/** GNU ld and gold. Only some of their lines start with the program's name. */
export function gnuLdParser(findings: FindingBuffer): Parser {
  let lastObject: string | undefined;
  let expectsMessage = false;

  function report(place: Place | undefined, text: string): void {
    const isNote = text === FIRST_DEFINITION || text.startsWith('NOTE: ');
    if (isNote && findings.annotate('gnuld', { place, message: text })) return;

    const cut = text.endsWith(`: ${FIRST_DEFINITION}`) ? text.indexOf('; ') : -1;
    const message = (cut < 0 ? text : text.slice(0, cut)).replace(LEVEL, '');
    const severity = WARNING.test(text) ? 'warning' : 'error';
    findings.open({ source: 'gnuld', fromLinker: true, severity, place, message });
    if (cut >= 0) {
      const [firstPlace] = splitAtColon(text.slice(cut + 2));
      findings.annotate('gnuld', { place: parsePlace(firstPlace), message: FIRST_DEFINITION });
    }
  }

  return (line) => {
    const followsAnnouncement = expectsMessage;
    expectsMessage = false;

    const [head, tail] = splitAtColon(line);
    if (tail === '') return false;
    const isSigned = PROGRAM.test(head);
    const text = isSigned ? tail : line;
    const announcedObject = IN_FUNCTION.exec(text)?.[1];
    if (announcedObject !== undefined) {
      lastObject = announcedObject;
      expectsMessage = true;
      return true;
    }

    const [origin, message] = isSigned ? splitAtColon(tail) : [head, tail];
    // A compiler's line may come between the announcement and the message, but it has a column.
    if (!(isSigned || followsAnnouncement || origin.includes(':(') || LINKER_WORDING.test(message)))
      return false;
    const place = parsePlace(origin, lastObject);
    if (place) report(place, message);
    else if (isSigned) report(undefined, text);
    return isSigned || place !== undefined;
  };
}

function splitAtColon(text: string): [string, string] {
  const colon = text.indexOf(': ');
  return colon < 0 ? [text, ''] : [text.slice(0, colon), text.slice(colon + 2)];
}

function parsePlace(text: string, lastObject?: string): Place | undefined {
  const [, object, file, line] = PLACE.exec(text) ?? [];
  const place = placeOf(file, line);
  if (!place) return undefined;
  if (/\.(?:o|obj)\)?$/.test(place.file)) return { ...place, object: place.file };
  // The object is announced once for a function, so it may be left over from an unrelated message.
  return { ...place, object: object ?? (lastObject?.includes(place.file) ? lastObject : undefined) };
}
