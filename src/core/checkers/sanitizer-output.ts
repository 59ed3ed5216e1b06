// Reads what AddressSanitizer, LeakSanitizer, ThreadSanitizer and UndefinedBehaviorSanitizer print.
import type { Location } from '../system/location';
import type { FindFile, Frame, Report, Stack } from './report';

const PROCESS_PREFIX = /^==(?:[^=]+==)?\d+== ?/;
const HEADER = /^(?:ERROR|WARNING): (?:Address|Thread|UndefinedBehavior)Sanitizer: (?!.*CHECK failed)(.+)/;
const LEAK = /^(Direct|Indirect) leak of (\d+) byte\(s\) in (\d+) object\(s\)/;
const UNDEFINED = /^(.+?): runtime error: (.+)/;
const FRAME = /^ +#(\d+) (?:0x[\da-f]+ +(?:in )?)?(.*)/;
const ACCESS = /^(?:atomic )?(?:read|write) of size \d+/i;
/** Later stacks of an error need its header, and the last line of ThreadSanitizer's is its summary. */
const END = /^(?:SUMMARY: |={18,}$)/;
/** The longest reports, of a stack overflow, have some 260 lines. */
const MAX_LINES = 600;

interface Draft {
  readonly kind: string;
  readonly message: string;
  /** Where UndefinedBehaviorSanitizer says that it happened. */
  readonly place?: Location;
  /** It has no line that marks its end. */
  readonly endsAtBlank: boolean;
  readonly text: string[];
}

/** Other lines may stand between the reports. */
export function parseSanitizerOutput(lines: readonly string[], findFile: FindFile): Report[] {
  const drafts: Draft[] = [];
  let open: Draft | undefined;
  for (const printed of lines) {
    const line = printed.replace(PROCESS_PREFIX, '');
    const started = draftOf(line, findFile);
    if (started) drafts.push((open = started));
    open?.text.push(line);
    if (open && (END.test(line) || open.text.length === MAX_LINES || (open.endsAtBlank && line === '')))
      open = undefined;
  }
  // What only a leaked block points to goes away with that leak.
  const hasDirect = drafts.some(({ text }) => text[0]?.startsWith('Direct leak'));
  return drafts
    .filter(({ text }) => !(hasDirect && text[0]?.startsWith('Indirect leak')))
    .map((draft) => reportOf(draft, findFile));
}

function draftOf(line: string, findFile: FindFile): Draft | undefined {
  const [, , bytes, objects] = LEAK.exec(line) ?? [];
  if (bytes !== undefined) {
    const message = `Memory leak of ${bytes} byte${bytes === '1' ? '' : 's'}${objects === '1' ? '' : ` in ${objects} objects`}, allocated here`;
    return { kind: 'memory-leak', message, endsAtBlank: true, text: [] };
  }
  const [, place, complaint] = (line.includes(': runtime error: ') ? UNDEFINED.exec(line) : null) ?? [];
  if (place !== undefined && complaint !== undefined) {
    const message = withoutAddresses(complaint);
    return {
      kind: 'undefined-behavior',
      message,
      place: locationIn(place, findFile),
      endsAtBlank: true,
      text: [],
    };
  }
  const title = HEADER.exec(line)?.[1];
  if (title === undefined) return undefined;
  const message = withoutAddresses(title.replace(/ \((?:pid=|pc 0x).*| at pc 0x.*| in thread T\d+:?$/, ''));
  const kind = message.replace(/^attempting | on .*| ?[(:].*/g, '').replaceAll(' ', '-');
  return { kind, message, endsAtBlank: false, text: [] };
}

function reportOf({ kind, message, place, text }: Draft, findFile: FindFile): Report {
  const stacks: Stack[] = [];
  let title = '';
  for (const line of text) {
    const [, number, rest] = FRAME.exec(line) ?? [];
    if (number === '0') stacks.push({ title, frames: [] });
    if (rest !== undefined) stacks.at(-1)?.frames.push(frameOf(rest, findFile));
    else if (line.trim() !== '') title = withoutAddresses(line.trim()).replace(/ \(tid=.*?\)|:$/g, '');
  }
  if (place) {
    // It has the column, and is right even where the optimiser has merged lines.
    const [own, ...callers] = stacks[0]?.frames ?? [];
    const isSameCall = own?.location === undefined || own.location.file === place.file;
    const frames = [{ name: own?.name ?? '', location: place }, ...(isSameCall ? [] : [own]), ...callers];
    stacks[0] = { title: '', frames };
  }
  const access = text.map((line) => ACCESS.exec(line.trim())?.[0]).find(Boolean);
  return { kind, message: access ? `${message}: ${access.toLowerCase()}` : message, stacks, text };
}

/** Both a function's name and a path may have spaces, so the path is the longest ending that names a file. */
function frameOf(printed: string, findFile: FindFile): Frame {
  const text = printed.replace(/ \(BuildId: \w+\)$/, '');
  const module = text.search(/(?:^| )\((?:[^()]|\([^()]*\))*\+0x[\da-f]+\)$/);
  const described = module < 0 ? text : text.slice(0, module);
  if (/:\d+$/.test(described)) {
    for (const { index } of described.matchAll(/ /g)) {
      const location = locationIn(described.slice(index + 1), findFile);
      if (location) return { name: described.slice(0, index), location };
    }
  }
  return { name: described };
}

function locationIn(text: string, findFile: FindFile): Location | undefined {
  const [, name, line, column] = /^(.+?):([1-9]\d*)(?::(\d+))?$/.exec(text) ?? [];
  const file = name && findFile(name);
  return file
    ? { file, line: Number(line), ...(Number(column) > 0 && { column: Number(column) }) }
    : undefined;
}

/** They differ from run to run, and would make one mistake look like many. */
function withoutAddresses(text: string): string {
  return text.replace(/(?: (?:on|at)(?: address)?)? 0x[\da-f]{6,}\b/g, '').replace(/0x[\da-f]{6,}/g, '…');
}
