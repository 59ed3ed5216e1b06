import path from 'node:path';
import { withTemporaryFile } from '../documents/text-file';
import type { Workspace } from '../settings/workspace';
import {
  type BuildSetup,
  type TestOrPackageCall,
  testOrPackageCall,
  testOrPackageInvocation,
} from '../setup/build-setup';
import { withTestName } from '../setup/test-and-package';
import { lastValueOf } from '../setup/written-arguments';
import { UserError } from '../system/errors';
import { captureProcess, type Invocation } from '../system/process';
import { withStandInDirectory } from './replaced-commands';
import { listProperty, splitAt, type TestCase } from './test-case';
import { parseMissingPrograms, parseTestList } from './test-list';

/** Generous, because listing may run test programs to discover their cases. */
const LISTING_TIMEOUT_MS = 120_000;

export interface Listing {
  readonly all: readonly TestCase[];
  /** Those that the filters of the test preset and the settings let through. */
  readonly offered: readonly TestCase[];
}

/** Lists the tests of one build directory, and puts together the CTest calls that run them. */
export class CTest {
  readonly call: TestOrPackageCall;
  readonly options: CTestOptions;

  constructor(
    private readonly workspace: Workspace,
    readonly setup: BuildSetup,
    private readonly configuration: string | undefined,
    private readonly signal: AbortSignal,
  ) {
    this.call = testOrPackageCall(setup);
    this.options = new CTestOptions(this.call.openArgs ?? this.call.args);
  }

  async list(): Promise<Listing> {
    // Only in a list without filters does a test's place give its number.
    const all = await this.listWith([]);
    if (!this.options.has('filter')) return { all, offered: all };
    const identityOf = ({ name, command, workingDirectory }: TestCase): string =>
      JSON.stringify([name, command, workingDirectory]);
    const passed = new Set((await this.listWith(this.options.only('filter', 'fixtures'))).map(identityOf));
    return { all, offered: all.filter((test) => passed.has(identityOf(test))) };
  }

  /** The programs that do not exist yet, by the number of their test. The JSON leaves them out. */
  async missingPrograms(): Promise<Map<number, string>> {
    return parseMissingPrograms(await this.ask(['-N']));
  }

  /** The call as the preset and the settings have it, with `-V` so that it reports each test. */
  wholeRun(): Invocation {
    if (this.options.has('quiet')) return this.spelledOut(['-V', ...this.options.without('quiet')]);
    const invocation = testOrPackageInvocation(this.setup, this.configuration);
    return { ...invocation, args: ['-V', ...invocation.args] };
  }

  /**
   * Tests are chosen by number and through a file: names may repeat, and both a command line and CTest's
   * regular expressions are too short for thousands. Filters would change what the numbers mean.
   */
  withRunOf<T>(tests: readonly TestCase[], use: (invocation: Invocation) => Promise<T>): Promise<T> {
    const numbers = tests.map((test) => test.number).join(',');
    return withTemporaryFile('tests.txt', `0,0,0,${numbers}\n`, (file) => {
      const args = ['-V', '-I', file, ...this.options.without('filter', 'history', 'quiet')];
      return use(this.spelledOut(args, tests.length === 1 ? tests[0]?.name : undefined));
    });
  }

  /** Changes a call so that `tests` run with the commands that they have here. No other test may run in it. */
  withCommandsOf<T>(
    tests: readonly TestCase[],
    invocation: Invocation,
    use: (invocation: Invocation) => Promise<T>,
  ): Promise<T> {
    const original = path.resolve(this.setup.buildDirectory, this.options.testDirectory ?? '');
    const args = new CTestOptions(invocation.args).without('directory');
    return withStandInDirectory(tests, original, (cwd) => use({ ...invocation, args, cwd }));
  }

  private async listWith(filters: readonly string[]): Promise<TestCase[]> {
    const output = await this.ask(['--show-only=json-v1', ...filters]);
    const tests = parseTestList(output, this.setup);
    if (tests) {
      const variables = new Set(tests.flatMap((test) => listProperty(test, 'ENVIRONMENT')));
      this.workspace.host.secrets.learn([...variables].map((entry) => splitAt('=', entry)));
      return tests;
    }
    this.workspace.log.toolOutput(output.split('\n', 50));
    throw new UserError(
      `${this.call.command} did not answer with a list of tests. Check that cmake.ctestPath names CTest 3.14 or later.`,
      { kind: 'showOutput' },
    );
  }

  /** Other options stay out, because some would overwrite the reports of the last run. */
  private async ask(question: readonly string[]): Promise<string> {
    const { exitCode, stdout, stderr } = await captureProcess(
      this.workspace.host,
      this.spelledOut([...this.options.only('configuration', 'directory'), ...question]),
      { signal: this.signal, timeoutMs: LISTING_TIMEOUT_MS },
    );
    if (exitCode === 0) return stdout;
    const cause = stderr.replace(/\s+/g, ' ').trim().slice(0, 500) || `exit code ${exitCode}`;
    throw new UserError(
      `CTest could not list the tests (${cause}). Mend that, then run "CMake: Refresh Tests".`,
    );
  }

  private spelledOut(args: readonly string[], testName = ''): Invocation {
    const { call, setup, configuration } = this;
    return {
      command: call.command,
      args: [
        ...(call.needsConfiguration && configuration ? ['-C', configuration] : []),
        ...withTestName(args, testName),
      ],
      cwd: setup.buildDirectory,
      environment: call.environment.variables,
      shell: setup.shell,
    };
  }
}

/** What an option of CTest controls. `history` is the last run. */
type Role =
  | 'configuration'
  | 'directory'
  | 'filter'
  | 'fixtures'
  | 'history'
  | 'quiet'
  | 'verbose'
  | 'repeat'
  | 'other';

interface Option {
  readonly role: Role;
  readonly args: readonly string[];
}

const withValue: readonly (readonly [Role, RegExp])[] = [
  ['configuration', /^(?:-C|--build-config)/],
  ['directory', /^--test-dir/],
  [
    'filter',
    /^(?:-LE|-[RELI]|--(?:tests|exclude)-(?:regex|from-file)|--label-(?:regex|exclude)|--tests-information)/,
  ],
  ['fixtures', /^(?:-F[ASC]|--fixture-exclude-(?:any|setup|cleanup))/],
  ['repeat', /^--repeat(?:-until-fail)?/],
];

const flags: readonly (readonly [Role, RegExp])[] = [
  ['history', /^--rerun-failed$/],
  ['quiet', /^(?:-Q|--quiet)$/],
  ['verbose', /^(?:-VV?|--(?:extra-)?verbose)$/],
];

/** The arguments that presets and settings give to CTest, sorted by what they do. */
export class CTestOptions {
  private readonly options: Option[] = [];

  constructor(args: readonly string[]) {
    for (let rest = args; rest[0] !== undefined;) {
      // What follows `--` is for the tests.
      const { role, length } =
        rest[0] === '--' ? { role: 'other' as const, length: rest.length } : classify(rest[0], rest[1]);
      this.options.push({ role, args: rest.slice(0, length) });
      rest = rest.slice(length);
    }
  }

  get testDirectory(): string | undefined {
    return lastValueOf(['--test-dir'], this.only('directory'));
  }

  has(role: Role): boolean {
    return this.options.some((option) => option.role === role);
  }

  only(...roles: Role[]): string[] {
    return this.options.flatMap(({ role, args }) => (roles.includes(role) ? args : []));
  }

  without(...roles: Role[]): string[] {
    return this.options.flatMap(({ role, args }) => (roles.includes(role) ? [] : args));
  }
}

function classify(arg: string, next: string | undefined): { role: Role; length: number } {
  // Some versions of CTest want a value after this one, and others ignore it.
  if (arg === '-U' || arg === '--union') return { role: 'filter', length: next?.startsWith('-') ? 1 : 2 };
  for (const [role, pattern] of withValue) {
    const name = pattern.exec(arg)?.[0];
    if (name !== undefined) return { role, length: name === arg ? 2 : 1 };
  }
  return { role: flags.find(([, pattern]) => pattern.test(arg))?.[0] ?? 'other', length: 1 };
}
