import type { OutputStream } from '../system/process';
import { BuildOwnership } from './build-ownership';
import { type BuildStep, stepOfMsBuildLine, stepOfStatus } from './build-step';
import { FileFinder, type IsFile } from './file-finder';
import { FindingBuffer, type Parser } from './finding-buffer';
import { originOfObject } from './object-file';
import type { ParseOptions } from './options';
import type { OutputReader } from './output-reader';
import { combinedParser } from './parsers';
import { type ProblemStore, UNFINISHED } from './problem-store';
import { parseStatusLine } from './status-line';
import { addUnfinished } from './unfinished';
import { UserMatchers } from './user-matchers';

const CMAKE_RAN = /^ {0,8}(?:\d{1,4}>)? {0,8}-- Configuring (?:done|incomplete)/;
const ENTERING_DIRECTORY = /^[\w.-]{1,40}(?:\[\d{1,3}\])?: Entering directory [`'](.+)'$/s;

/** Each stream has parsers of its own, so that a line on one never breaks up a message on the other. */
interface Channel {
  readonly findings: FindingBuffer;
  readonly parse: Parser;
  step?: BuildStep;
  /** Ninja repeats the command of a failed step, and a command can look like anything. */
  expectsCommand?: boolean;
}

/** Sorts a build's output into the build tool's own lines, built-in parsers' lines and the user's matchers'. */
export class BuildReader implements OutputReader {
  private readonly files: FileFinder;
  private readonly ownership: BuildOwnership;
  private readonly matchers: UserMatchers;
  private readonly channels: Readonly<Record<OutputStream, Channel>>;

  constructor(
    private readonly store: ProblemStore,
    options: ParseOptions,
    private readonly isFile: IsFile,
  ) {
    this.files = new FileFinder(options, isFile, (name) => store.heldFile(name));
    this.ownership = new BuildOwnership(store, this.files, options);
    this.matchers = new UserMatchers(options.matchers, options.warn);
    this.channels = { stdout: this.createChannel(options), stderr: this.createChannel(options) };
  }

  read(lines: readonly string[], stream: OutputStream): void {
    const channel = this.channels[stream];
    const unclaimed: { line: string; step: BuildStep | undefined }[] = [];
    this.store.discard(UNFINISHED);

    for (const line of lines) {
      if (this.readStatus(line, channel) || channel.parse(line) || this.readAside(line, channel)) continue;
      if (!this.matchers.isEmpty && line !== '') unclaimed.push({ line, step: channel.step });
    }
    this.matchers.match(unclaimed.map(({ line }) => line)).forEach((finding, index) => {
      if (finding) this.ownership.record(finding, unclaimed[index]?.step);
    });

    addUnfinished(this.store, this.channels, this.files);
    this.store.publish(this.channels.stdout.step?.id);
  }

  end(): void {
    this.store.discard(UNFINISHED);
    for (const { findings } of Object.values(this.channels)) findings.close();
    this.ownership.settle();
    this.store.publish();
  }

  private createChannel(options: ParseOptions): Channel {
    const findings = new FindingBuffer((finding) => this.ownership.record(finding, channel.step));
    const channel: Channel = { findings, parse: combinedParser(options.parsers, findings) };
    return channel;
  }

  private readStatus(line: string, channel: Channel): boolean {
    const status = parseStatusLine(line);
    const isCommand = channel.expectsCommand ?? false;
    channel.expectsCommand = channel.step?.tool === 'ninja' && line.startsWith('FAILED: ');
    if (status) this.enter(stepOfStatus(status), channel);
    return status !== undefined || isCommand;
  }

  /** Reads what the build tool says in passing. It comes after the parsers, as a message may quote such lines. */
  private readAside(line: string, channel: Channel): boolean {
    const directory = ENTERING_DIRECTORY.exec(line)?.[1];
    if (directory !== undefined) {
      this.files.addWorkingDirectory(directory);
      return true;
    }
    // After the first step, a configure is that of an external project.
    if (!channel.step && CMAKE_RAN.test(line)) {
      this.ownership.cmakeRan();
      this.store.discardDeleted(this.isFile);
      return true;
    }
    const mayBeMsBuild = channel === this.channels.stdout && (channel.step?.tool ?? 'msbuild') === 'msbuild';
    const step = mayBeMsBuild ? stepOfMsBuildLine(line) : undefined;
    if (step) this.enter(step, channel);
    // A user's tool may well print a line that merely ends in the name of a source.
    return false;
  }

  private enter(step: BuildStep | undefined, channel: Channel): void {
    channel.findings.close();
    channel.step = step;
    if (!step) return;
    this.ownership.stepRan(step);
    const origin = step.tool === 'make' && step.id !== undefined ? originOfObject(step.id) : undefined;
    if (origin) this.files.addWorkingDirectory(origin.directory);
  }
}
