import type { OutputStream } from '../system/process';
import { FileFinder, type IsFile } from './file-finder';
import { FindingBuffer, type Parser } from './finding-buffer';
import { locate } from './locate';
import type { ParseOptions } from './options';
import type { OutputReader } from './output-reader';
import { combinedParser } from './parsers';
import { CMAKE_IN_LAST_BUILD, CONFIGURE, type ProblemStore, UNFINISHED } from './problem-store';
import { addUnfinished } from './unfinished';

/** Reads CMake's own messages only: a compiler error during a configure is a probe that was allowed to fail. */
export class ConfigureReader implements OutputReader {
  private readonly files: FileFinder;
  private readonly channels: Readonly<Record<OutputStream, { findings: FindingBuffer; parse: Parser }>>;

  constructor(
    private readonly store: ProblemStore,
    options: ParseOptions,
    isFile: IsFile,
  ) {
    store.discard(CONFIGURE);
    store.discard(CMAKE_IN_LAST_BUILD);
    store.discardDeleted(isFile);

    this.files = new FileFinder(options, isFile);
    const parsers = options.parsers.filter((id) => id === 'cmake');
    const createChannel = () => {
      const findings = new FindingBuffer((finding) => store.add(CONFIGURE, locate(finding, this.files)));
      return { findings, parse: combinedParser(parsers, findings) };
    };
    this.channels = { stdout: createChannel(), stderr: createChannel() };
  }

  read(lines: readonly string[], stream: OutputStream): void {
    this.store.discard(UNFINISHED);
    for (const line of lines) this.channels[stream].parse(line);
    addUnfinished(this.store, this.channels, this.files);
    this.store.publish();
  }

  end(): void {
    this.store.discard(UNFINISHED);
    for (const { findings } of Object.values(this.channels)) findings.close();
    this.store.publish();
  }
}
