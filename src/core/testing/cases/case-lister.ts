import fs from 'node:fs/promises';
import path from 'node:path';
import { withTemporaryFile } from '../../documents/text-file';
import { readTargetDetails } from '../../driver/file-api/target-details';
import { executablesOf, type Snapshot, type Target } from '../../driver/snapshot';
import { isQemu } from '../../launch/debug-stub';
import { reportedLaunchersOf } from '../../launch/launchers';
import { refusalToStart } from '../../launch/machine';
import type { Workspace } from '../../settings/workspace';
import { AsyncCache, mapConcurrently } from '../../system/async';
import type { Environment } from '../../system/environment';
import { messageOf } from '../../system/errors';
import { resolvePath, stampOf, statNow, unlessMissing } from '../../system/files';
import { captureProcess } from '../../system/process';
import { digestOf } from '../../system/text';
import { isDisabled, type TestCase } from '../test-case';
import { withProperties } from '../test-launch';
import type { Case, CaseList, Framework, Locate } from './framework';
import { type Linkage, type Recognition, Recognizer, sharedLibrariesOf } from './recognizer';
import type { TestProgram } from './test-program';

const TIMEOUT_MS = 15_000;
const PROGRAMS_AT_ONCE = 4;

/** What is known of a program, for as long as its file and its target stay as they are. */
export interface Findings {
  readonly replyFile: string | undefined;
  readonly linkage: Linkage;
  readonly stamp: string;
  readonly recognition: Recognition | undefined;
  readonly locate: Locate;
  /** By all that went into the question. */
  readonly lists: Map<string, CaseList>;
}

export interface Surroundings {
  readonly workspace: Workspace;
  readonly snapshot: Snapshot;
  /** That of CTest. */
  readonly environment: Environment;
  readonly signal: AbortSignal;
}

/** One look at some tests. It runs only the programs that `memory` has no answer for, and adds to it. */
export class CaseLister {
  private readonly targets: ReadonlyMap<string, Target>;
  private readonly recognizer: Recognizer;
  private readonly examined = new AsyncCache<Findings>();
  private readonly asked = new AsyncCache<CaseList>();
  private readonly environmentDigest: string;

  constructor(
    private readonly memory: Map<string, Findings>,
    private readonly around: Surroundings,
  ) {
    this.targets = new Map(executablesOf(around.snapshot).map((target) => [target.artifact, target]));
    this.recognizer = new Recognizer(around.snapshot, around.signal);
    this.environmentDigest = digestOf(around.environment.toRecord());
  }

  /** `undefined` for each test that has no cases. Only a cancel makes it fail. */
  list(tests: readonly TestCase[]): Promise<(TestProgram | undefined)[]> {
    return mapConcurrently(tests, PROGRAMS_AT_ONCE, (test) =>
      this.programOf(test).catch((error: unknown) => {
        this.around.signal.throwIfAborted();
        this.around.workspace.log.debug(`The cases of ${test.name} are not listed. ${messageOf(error)}`);
        return undefined;
      }),
    );
  }

  private async programOf(test: TestCase): Promise<TestProgram | undefined> {
    const { command = [] } = test;
    const start = command.slice(0, this.indexOfProgram(command) + 1);
    const program = start.at(-1);
    if (program === undefined) return undefined;
    const findings = await this.examined.get(program, () => this.examine(resolvePath(program)));
    if (!findings.recognition) return undefined;
    const { framework, isProven } = findings.recognition;
    const args = command.slice(start.length);
    // A project that passes the framework's flags knows that they work.
    if (!isProven && !args.some((arg) => framework.signs.flag?.test(arg))) return undefined;
    const request = framework.request(args, withProperties(test, this.around.environment));
    if (!request) return undefined;

    const listWith = (asked: readonly string[]): Promise<CaseList> =>
      this.listOnce(test, start, asked, framework, findings);
    const { shortcut, isFiltered, reportsElsewhere = false } = request;
    const cases = shortcut?.pick(await listWith(shortcut.args)) ?? (await listWith(request.args)).cases;
    const [first] = cases;
    const isAtFirst = ({ location }: Case): boolean =>
      location?.file === first?.location?.file && location?.line === first?.location?.line;
    const namesakes = new Map<string, number>();
    return {
      framework,
      locate: findings.locate,
      start,
      args,
      reportsElsewhere,
      location: isFiltered && cases.every(isAtFirst) ? first?.location : undefined,
      isOneCase: isFiltered && cases.length === 1,
      cases: cases.map((one) => {
        const occurrence = (namesakes.get(one.name) ?? 0) + 1;
        namesakes.set(one.name, occurrence);
        const id = JSON.stringify([test.id, occurrence, one.name]);
        return { ...one, id, isDisabled: isDisabled(test) || one.isDisabled };
      }),
    };
  }

  /** Only a launcher or an emulator may stand before the program: a wrapper could do anything with our flags. */
  private indexOfProgram(command: readonly string[]): number {
    const { snapshot } = this.around;
    const index = command.findIndex((word) => this.targets.has(resolvePath(word)));
    const target = this.targets.get(resolvePath(command[index] ?? ''));
    if (!target || index === 0) return 0;
    const fromCache = snapshot.cache.get('CMAKE_CROSSCOMPILING_EMULATOR')?.text.split(';') ?? [];
    const nameOf = (file = ''): string => path.basename(file, '.exe');
    const isLaunched = [reportedLaunchersOf(target, snapshot), fromCache].some(
      (words) => words.length === index && nameOf(words[0]) === nameOf(command[0]),
    );
    // Before 3.29, CMake does not report an emulator that the toolchain file names.
    return isLaunched || isQemu(command[0] ?? '') || /^wine(?:64)?$/.test(nameOf(command[0])) ? index : 0;
  }

  private async examine(program: string): Promise<Findings> {
    const target = this.targets.get(program);
    const before = this.memory.get(program);
    const remembered = before?.replyFile === target?.replyFile ? before : undefined;
    const linkage = remembered?.linkage ?? (await this.recognizer.linkageOf(target));
    const stamp = (await Promise.all([program, ...sharedLibrariesOf(linkage)].map(stampOf))).join();
    if (remembered?.stamp === stamp) return remembered;
    const findings = {
      replyFile: target?.replyFile,
      linkage,
      stamp,
      recognition: await this.recognizer.recognize(program, target, linkage),
      locate: locatorFor(target, this.around.snapshot),
      lists: new Map<string, CaseList>(),
    };
    this.memory.set(program, findings);
    return findings;
  }

  private listOnce(
    test: TestCase,
    start: readonly string[],
    args: readonly string[],
    framework: Framework,
    { lists, locate }: Findings,
  ): Promise<CaseList> {
    const { workspace, signal } = this.around;
    const variables = ['ENVIRONMENT', 'ENVIRONMENT_MODIFICATION'].map((name) => test.properties.get(name));
    const key = JSON.stringify([start, args, test.workingDirectory, variables, this.environmentDigest]);
    const ask = async (): Promise<CaseList> => {
      // A failure is remembered too, so that a program that hangs is waited for only once.
      const cases = await this.ask(test, start, args, framework, locate).catch((error: unknown) => {
        signal.throwIfAborted();
        workspace.log.warn(
          `The cases of ${test.name} could not be listed. ${messageOf(error)} "CMake: Refresh Tests" tries again.`,
        );
        return [];
      });
      return { cases, byName: new Map(cases.map((one) => [one.name, one])) };
    };
    return this.asked.get(key, async () => {
      const list = lists.get(key) ?? (await ask());
      lists.set(key, list);
      return list;
    });
  }

  private ask(
    test: TestCase,
    [command = '', ...rest]: readonly string[],
    args: readonly string[],
    framework: Framework,
    locate: Locate,
  ): Promise<Case[]> {
    const { workspace, environment, signal } = this.around;
    // The system would hand a program for another machine to the shell.
    if (refusalToStart(test.name, command, workspace.host)) return Promise.resolve([]);
    return withTemporaryFile('cases', '', async (file) => {
      const folder = path.dirname(file);
      const invocation = {
        command,
        args: [...rest, ...framework.listing(args, file)],
        cwd: test.workingDirectory,
        // A program that was built for coverage must not count this run.
        environment: withProperties(test, environment).with([
          ['GCOV_PREFIX', folder],
          ['LLVM_PROFILE_FILE', path.join(folder, 'profile')],
        ]),
      };
      const { exitCode, stdout, stderr } = await captureProcess(workspace.host, invocation, {
        signal,
        timeoutMs: TIMEOUT_MS,
      });
      const text = (await unlessMissing(fs.readFile(file, 'utf8'))) ?? '';
      const cases = await framework.parseListing({ args, stdout, file: text }, locate);
      // The exit code alone means nothing: Catch2 2 exits with the number of its cases.
      if (cases.length > 0 || exitCode === 0) return cases;
      const said = stderr.replace(/\s+/g, ' ').trim().slice(0, 300);
      throw new Error(`Its program ended with exit code ${exitCode}${said && `: ${said}`}.`);
    });
  }
}

/** A program knows its files as the compiler was given them, or as `-ffile-prefix-map` left them. */
function locatorFor(target: Target | undefined, snapshot: Snapshot): Locate {
  const directories = [
    snapshot.buildDirectory,
    target?.sourceDirectory ?? [],
    snapshot.sourceDirectory,
  ].flat();
  const found = new Map<string, string | undefined>();
  const search = (name: string): string | undefined => {
    const existing = directories.map((directory) => resolvePath(directory, name)).find(statNow);
    if (existing ?? !target) return existing;
    const namesakes = (readTargetDetails(snapshot, target)?.sources ?? []).filter(
      ({ file }) => path.basename(file) === path.basename(name),
    );
    return namesakes.length === 1 ? namesakes[0]?.file : undefined;
  };
  return (name, line) => {
    if (!name) return undefined;
    if (!found.has(name)) found.set(name, search(name));
    const file = found.get(name);
    return file === undefined ? undefined : { file, line: Number(line) || 1 };
  };
}
