import { detach } from './detach';
import type { FileFinder } from './file-finder';
import { type Finding, MAX_MESSAGE_LENGTH, type Place } from './finding';
import type { Location, Problem } from './problem';

/**
 * Turns a finding into a problem in a real file: its own, else that of one of its notes, else the top
 * CMakeLists.txt. A place that cannot be opened is kept in the text.
 */
export function locate(finding: Finding, files: FileFinder): Problem {
  const { source, severity, code, place, notes = [] } = finding;
  const own = place && locationOf(place, finding, files);
  const ofNotes = notes.map((note) => note.place && locationOf(note.place, finding, files));
  const location = own ?? ofNotes.find(Boolean) ?? { file: files.topListFile, line: 1 };
  const related = notes.map((note, index) => ({
    ...(ofNotes[index] ?? location),
    message: messageOf(note.message, ofNotes[index] ? undefined : note.place),
  }));
  // Spelled out rather than spread: there can be tens of thousands, and V8 stores these far more compactly.
  return {
    file: location.file,
    line: location.line,
    column: location.column,
    severity,
    // The editor refuses a problem without a message.
    message: messageOf(finding.message, own ? undefined : place) || `${source} ${severity}`,
    source,
    code: code ? detach(code) : undefined,
    related: related.length > 0 ? related : undefined,
  };
}

function locationOf(place: Place, finding: Finding, files: FileFinder): Location | undefined {
  const { line = 1, column } = place;
  const file = fileOf(place, finding, files);
  return file === undefined ? undefined : { file, line, column };
}

function fileOf({ file, line, object }: Place, finding: Finding, files: FileFinder): string | undefined {
  if (finding.source === 'cmake') return files.findListFile(file);
  // Without debug information a linker knows only the source's base name, so the object is the better lead.
  const compiled = object !== undefined && line === undefined ? files.findSourceOf(object) : undefined;
  return compiled ?? (file === object ? undefined : files.find(file, finding.directory));
}

function messageOf(text: string, lostPlace: Place | undefined): string {
  const prefix = lostPlace ? `${[lostPlace.file, lostPlace.line].filter(Boolean).join(':')}: ` : '';
  const message = prefix + text.trim();
  return detach(message.length > MAX_MESSAGE_LENGTH ? `${message.slice(0, MAX_MESSAGE_LENGTH)}…` : message);
}
