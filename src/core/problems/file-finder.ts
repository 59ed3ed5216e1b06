import path from 'node:path';
import { originOfObject } from './build-steps';
import { copyOfText, type Finding, MAX_MESSAGE_LENGTH, type Place } from './finding';
import type { Location, Problem } from './problem';

export interface ProjectPaths {
  readonly sourceDirectory: string;
  readonly buildDirectory: string;
  readonly platform: NodeJS.Platform;
}

export type IsFile = (file: string) => boolean;

// More than Make runs jobs at once on most machines, yet a small bound on the cost of a name that fits nowhere.
const MAX_WORKING_DIRECTORIES = 64;
const MAX_PATH_LENGTH = 4096;
// A name is mostly repeated soon or never, so a flood of them need not be remembered whole.
const MAX_KNOWN_PATHS = 2000;

/** Finds the real files behind the names that tools print during one run. */
export class FileFinder {
  private readonly topListFile: string;
  private readonly path: path.PlatformPath;
  private readonly known = new Map<string, string | undefined>();
  /** The most recent first. */
  private workingDirectories: readonly string[] = [];

  constructor(
    private readonly paths: ProjectPaths,
    private readonly isFile: IsFile,
    /** Recognizes a file that has problems already, which spares asking the disk again. */
    private readonly fileWithProblems: (name: string) => string | undefined = () => undefined,
  ) {
    this.path = paths.platform === 'win32' ? path.win32 : path.posix;
    this.topListFile = this.resolve(paths.sourceDirectory, 'CMakeLists.txt');
  }

  /**
   * Turns a finding into a problem in a real file: its own, else that of one of its notes, else the top
   * CMakeLists.txt. A place that cannot be opened is kept in the text.
   */
  locate(finding: Finding): Problem {
    const { source, severity, code, place, notes = [] } = finding;
    const own = place && this.locationOf(place, finding);
    const ofNotes = notes.map((note) => note.place && this.locationOf(note.place, finding));
    const location = own ?? ofNotes.find(Boolean) ?? { file: this.topListFile, line: 1 };
    const related = notes.map((note, index) => ({
      ...(ofNotes[index] ?? location),
      message: shownMessage(note.message, ofNotes[index] ? undefined : note.place),
    }));
    // Spelled out rather than spread: there can be tens of thousands, and V8 stores these far more compactly.
    return {
      file: location.file,
      line: location.line,
      column: location.column,
      severity,
      // The editor refuses a problem without a message.
      message: shownMessage(finding.message, own ? undefined : place) || `${source} ${severity}`,
      source,
      code: code ? copyOfText(code) : undefined,
      related: related.length > 0 ? related : undefined,
    };
  }

  /** Make runs each tool in the directory of its target, so relative names may start from there. */
  addWorkingDirectory(directory: string): void {
    const added = this.resolve(this.paths.buildDirectory, directory);
    if (this.workingDirectories[0] === added) return;
    const others = this.workingDirectories.filter((other) => other !== added);
    this.workingDirectories = [added, ...others].slice(0, MAX_WORKING_DIRECTORIES);
  }

  /** The source from which an object file was compiled, as far as its path tells. */
  findSourceOf(objectFile: string, likelySource?: string): string | undefined {
    // Most warnings are in the compiled source itself, and then there is no need to search the disk for it.
    if (likelySource && objectFile.includes(`/${path.basename(likelySource)}.`)) return likelySource;
    if (objectFile.length > MAX_PATH_LENGTH) return undefined;
    const { buildDirectory, sourceDirectory } = this.paths;
    const onDisk = this.findIn(this.workingDirectories, objectFile);
    const origin = originOfObject(onDisk ? this.path.relative(buildDirectory, onDisk) : objectFile);
    if (!origin) return undefined;
    const directories = [sourceDirectory, buildDirectory].map((top) => this.resolve(top, origin.directory));
    // Multi-config generators put the name of the configuration before the source.
    const withoutConfiguration = origin.source.slice(origin.source.indexOf('/') + 1);
    return this.findIn(directories, origin.source) ?? this.findIn(directories, withoutConfiguration);
  }

  private locationOf(place: Place, finding: Finding): Location | undefined {
    const { line = 1, column } = place;
    const file = this.fileOf(place, finding);
    return file === undefined ? undefined : { file, line, column };
  }

  private fileOf({ file, line, object }: Place, finding: Finding): string | undefined {
    // CMake gives paths relative to the source directory, wherever it runs.
    if (finding.source === 'cmake') return this.find(file, this.paths.sourceDirectory);
    // Without debug information a linker knows only the source's base name, so the object is the better lead.
    const compiled = object !== undefined && line === undefined ? this.findSourceOf(object) : undefined;
    return compiled ?? (file === object ? undefined : this.find(file, finding.directory));
  }

  /** The file that a tool means, looked for in the given directory first. */
  private find(name: string, directory?: string): string | undefined {
    if (name.length > MAX_PATH_LENGTH) return undefined;
    const { buildDirectory, sourceDirectory } = this.paths;
    if (this.path.isAbsolute(name)) return this.fileWithProblems(name) ?? this.findIn([buildDirectory], name);
    const usual = [...this.workingDirectories, buildDirectory, sourceDirectory];
    return this.findIn(directory === undefined ? usual : [directory, ...usual], name);
  }

  private findIn(directories: readonly string[], name: string): string | undefined {
    if (this.known.size > MAX_KNOWN_PATHS) this.known.clear();
    for (const directory of directories) {
      const file = this.resolve(directory, name);
      // Where case is ignored, the first spelling stands for all, so that duplicates are still merged.
      const key = this.paths.platform === 'win32' ? file.toLowerCase() : file;
      if (!this.known.has(key)) this.known.set(key, this.isFile(file) ? file : undefined);
      const found = this.known.get(key);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  private resolve(directory: string, name: string): string {
    return copyOfText(this.path.resolve(directory, name).replace(/^[a-z]:/, (drive) => drive.toUpperCase()));
  }
}

/** A place that has no file to open is written before the text. */
function shownMessage(text: string, lostPlace: Place | undefined): string {
  const prefix = lostPlace ? `${[lostPlace.file, lostPlace.line].filter(Boolean).join(':')}: ` : '';
  const message = prefix + text.trim();
  return copyOfText(
    message.length > MAX_MESSAGE_LENGTH ? `${message.slice(0, MAX_MESSAGE_LENGTH)}…` : message,
  );
}
