import type { OutputStream } from '../system/process';
import {
  type BuildStep,
  originOfObject,
  parseStatusLine,
  stepOfMsBuildLine,
  stepOfStatus,
} from './build-steps';
import type { FileFinder, ProjectPaths } from './file-finder';
import { type Finding, FindingBuffer, type Parser } from './finding';
import { cmakeParser } from './parsers/cmake';
import { diabParser, ghsParser, iarParser } from './parsers/embedded';
import { gccParser, gfortranParser } from './parsers/gcc';
import { gnuLdParser } from './parsers/gnu-ld';
import { iwyuParser } from './parsers/iwyu';
import { lldParser } from './parsers/lld';
import { msvcParser } from './parsers/msvc';
import { type CustomMatcher, UserMatchers } from './user-matchers';

type ParserId = 'cmake' | 'gcc' | 'gnuld' | 'msvc' | 'ghs' | 'diab' | 'iar' | 'iwyu';

export interface ParseOptions extends ProjectPaths {
  readonly parsers: readonly ParserId[];
  readonly matchers: readonly CustomMatcher[];
  readonly warn: (message: string) => void;
}

/** Receives the output of one configure or one build. */
export interface OutputReader {
  /** Takes whole lines without their line ends and colour codes. */
  read(lines: readonly string[], stream: OutputStream): void;
  /** Must be called once the tool has exited, also after a cancel. */
  end(): void;
}

// Control sequences (colours, erasing), operating system commands (GCC's links) and character set switches.
// eslint-disable-next-line no-control-regex -- control characters are what this is about
const ESCAPE_SEQUENCE = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]*(?:\x07|\x1b\\)|\(B)/g;

/** The text without terminal escape sequences. */
export function stripColours(text: string): string {
  return text.includes('\x1b') ? text.replace(ESCAPE_SEQUENCE, '') : text;
}

// Order matters: CMake quotes other tools in its messages, and some linker lines look like a compiler's.
const PARSERS: readonly (readonly [ParserId, (findings: FindingBuffer) => Parser])[] = [
  ['cmake', cmakeParser],
  ['iwyu', iwyuParser],
  ['gnuld', lldParser],
  ['gnuld', gnuLdParser],
  ['gcc', gfortranParser],
  ['gcc', gccParser],
  ['msvc', msvcParser],
  ['ghs', ghsParser],
  ['diab', diabParser],
  ['iar', iarParser],
];

/** Each stream has parsers of its own, so that a line on one never breaks up a message on the other. */
interface Stream {
  readonly findings: FindingBuffer;
  /** Offers a line to the enabled parsers until one claims it. */
  readonly parse: Parser;
  /** The build step that was last announced on this stream. */
  step?: BuildStep;
  /** Ninja repeats the command of a failed step, and a command can look like anything. */
  expectsCommand?: boolean;
}

type OnFinding = (finding: Finding, step: BuildStep | undefined) => void;

function createStreams(enabled: readonly ParserId[], onFinding: OnFinding): Record<OutputStream, Stream> {
  const create = (): Stream => {
    const findings = new FindingBuffer((finding) => onFinding(finding, stream.step));
    const parsers = PARSERS.filter(([id]) => enabled.includes(id)).map(([, parser]) => parser(findings));
    const stream: Stream = { findings, parse: (line) => parsers.some((parse) => parse(line)) };
    return stream;
  };
  return { stdout: create(), stderr: create() };
}

/** Reads CMake's own messages only: a compiler error during a configure is a probe that was allowed to fail. */
export class ConfigureOutput {
  readonly streams: Readonly<Record<OutputStream, Stream>>;

  constructor({ parsers }: ParseOptions, onFinding: OnFinding) {
    this.streams = createStreams(parsers.includes('cmake') ? ['cmake'] : [], onFinding);
  }

  read(lines: readonly string[], name: OutputStream): void {
    for (const line of lines) this.streams[name].parse(line);
  }
}

interface BuildListener {
  /** The step before is over. `step` is absent for work that does not count as a step. */
  readonly onStep: (step: BuildStep | undefined) => void;
  readonly onFinding: OnFinding;
  /** The build configured the project again before it began. */
  readonly onCMakeRan: () => void;
}

const CMAKE_RAN = /^ {0,8}(?:\d{1,4}>)? {0,8}-- Configuring (?:done|incomplete)/;
const ENTERING_DIRECTORY = /^[\w.-]{1,40}(?:\[\d{1,3}\])?: Entering directory [`'](.+)'$/s;

/** Takes each line of a build as the build tool's own, a built-in parser's, or one for the user's matchers. */
export class BuildOutput {
  readonly streams: Readonly<Record<OutputStream, Stream>>;
  private readonly matchers: UserMatchers;

  constructor(
    options: ParseOptions,
    private readonly files: FileFinder,
    private readonly listener: BuildListener,
  ) {
    this.streams = createStreams(options.parsers, listener.onFinding);
    this.matchers = new UserMatchers(options.matchers, options.warn);
  }

  read(lines: readonly string[], name: OutputStream): void {
    const stream = this.streams[name];
    const unclaimed: { line: string; step: BuildStep | undefined }[] = [];
    for (const line of lines) {
      if (this.readStatus(line, stream) || stream.parse(line) || this.readOtherLine(line, stream)) continue;
      if (!this.matchers.isEmpty && line !== '') unclaimed.push({ line, step: stream.step });
    }
    this.matchers.match(unclaimed.map(({ line }) => line)).forEach((finding, index) => {
      if (finding) this.listener.onFinding(finding, unclaimed[index]?.step);
    });
  }

  private readStatus(line: string, stream: Stream): boolean {
    const status = parseStatusLine(line);
    const isCommand = stream.expectsCommand ?? false;
    stream.expectsCommand = stream.step?.tool === 'ninja' && line.startsWith('FAILED: ');
    if (status) this.beginStep(stepOfStatus(status), stream);
    return status !== undefined || isCommand;
  }

  /** Reads the build tool's other lines. The parsers come first, as a message may quote such lines. */
  private readOtherLine(line: string, stream: Stream): boolean {
    const directory = ENTERING_DIRECTORY.exec(line)?.[1];
    if (directory !== undefined) {
      this.files.addWorkingDirectory(directory);
      return true;
    }
    // After the first step, a configure is that of an external project.
    if (!stream.step && CMAKE_RAN.test(line)) {
      this.listener.onCMakeRan();
      return true;
    }
    const mayBeMsBuild = stream === this.streams.stdout && (stream.step?.tool ?? 'msbuild') === 'msbuild';
    const step = mayBeMsBuild ? stepOfMsBuildLine(line) : undefined;
    if (step) this.beginStep(step, stream);
    // The matchers still get the line: a user's tool may print one that merely ends in the name of a source.
    return false;
  }

  private beginStep(step: BuildStep | undefined, stream: Stream): void {
    stream.findings.close();
    stream.step = step;
    this.listener.onStep(step);
    const origin = step?.tool === 'make' && step.id !== undefined ? originOfObject(step.id) : undefined;
    if (origin) this.files.addWorkingDirectory(origin.directory);
  }
}
