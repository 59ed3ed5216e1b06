// The active selection, built once more beside its build directory: for a profile, a sanitizer or coverage.
import fs from 'node:fs/promises';
import path from 'node:path';
import semverLessThan from 'semver/functions/lt';
import { entriesChosenIn } from '../driver/cache-copy';
import { generatorOf, parseCacheFile, readCacheText } from '../driver/cache-file';
import { readRecord } from '../driver/configure-record';
import { Problems } from '../problems/problems';
import { type CacheValue, defineArgument } from '../settings/cache-entries';
import type { BuildSetup, Resolution } from '../setup/build-setup';
import { generatorArguments } from '../setup/generator';
import { UserError } from '../system/errors';
import { contains, toCMakePath, unlessMissing } from '../system/files';
import { digestOf } from '../system/text';
import type { Apart, Project } from './project';

export interface SideBuild {
  /** The end of the directory's name: `build-address` stands beside `build`. */
  readonly name: string;
  /** CMake code that runs after each `project()` call. */
  readonly script?: string;
  /** Cache entries, which win over the selection's. */
  readonly entries?: Readonly<Record<string, string>>;
}

type Entries = ReadonlyMap<string, CacheValue>;

/** As a `.gitignore` it hides the directory from Git, and shows that the directory is ours. */
const MARKER = '# CMake Workbench builds here. The directory can be deleted at any time.\n*\n';
const PROJECT_INCLUDE = 'CMAKE_PROJECT_INCLUDE';
/** Takes over the user's own value of that entry. */
const OWN_INCLUDE = 'CMAKE_WORKBENCH_PROJECT_INCLUDE';
const ORIGIN = { label: 'the build beside the active one', isImplicit: true };

/**
 * `work` passes `apart` to the project's operations, which then leave the active build directory alone. Of their
 * problems only the errors are shown, since the warnings are those of the active build.
 */
export async function runBeside<Result>(
  project: Project,
  side: SideBuild,
  work: (apart: Apart) => Promise<Result>,
): Promise<Result> {
  const apart = await prepare(project, side);
  try {
    return await work(apart);
  } finally {
    project.problems.setSideBuild(apart.problems.all().filter(({ severity }) => severity === 'error'));
  }
}

async function prepare(project: Project, { name, script, entries = {} }: SideBuild): Promise<Apart> {
  const { sourceDirectory, workspace, context } = project;
  await project.whenConfigureEnds();
  const active = (await project.locate()).buildDirectory;
  const isInSource = contains(active, sourceDirectory);
  const buildDirectory = await claim(`${isInSource ? path.join(sourceDirectory, 'build') : active}-${name}`);

  const cacheText = (await readCacheText(active)) ?? '';
  const activeGenerator = generatorOf(parseCacheFile(cacheText));
  const pointsIntoActive = (text: string): boolean =>
    !isInSource && `${text}/`.includes(`${toCMakePath(active, workspace.host.platform)}/`);
  const inherited = entriesChosenIn(cacheText, await readRecord(active))
    .filter(({ text }) => !pointsIntoActive(text))
    .map((entry) => [entry.name, entry] as const);
  const scriptFile =
    script && toCMakePath(await writeScript(buildDirectory, script), workspace.host.platform);

  const amend = (resolution: Resolution): Resolution => ({
    scope: resolution.scope,
    location: () => resolution.location(),
    async setup(keptGenerator) {
      const selected = await resolution.setup(keptGenerator ?? activeGenerator);
      const likeActive = withEntries(
        selected,
        new Map(inherited.filter(([key]) => !selected.cache.has(key))),
      );
      const setup = withEntries(withNamedGenerator(likeActive), asEntries(entries));
      return scriptFile ? withScript(setup, scriptFile) : setup;
    },
  });
  const { log } = workspace;
  return { buildDirectory, amend, log, jobs: context.jobs, problems: new Problems(), waitsItsTurn: true };
}

/** A directory of that name which the user has filled is left alone, and ours gets a number. */
async function claim(wanted: string, attempt = 1): Promise<string> {
  const directory = attempt === 1 ? wanted : `${wanted}-${attempt}`;
  const marker = path.join(directory, '.gitignore');
  if ((await fs.readFile(marker, 'utf8').catch(() => undefined)) === MARKER) return directory;
  const names = await unlessMissing(fs.readdir(directory));
  if (names?.length) return claim(wanted, attempt + 1);
  await fs.mkdir(directory, { recursive: true });
  await fs.writeFile(marker, MARKER);
  return directory;
}

/** Its name follows from its text, so that another script is another cache entry, and CMake runs again. */
async function writeScript(buildDirectory: string, script: string): Promise<string> {
  const text = `foreach(_workbench_file IN LISTS ${OWN_INCLUDE})\n  include("\${_workbench_file}")\nendforeach()\n${script}`;
  const file = path.join(buildDirectory, '.cmake', `workbench-${digestOf(text)}.cmake`);
  await fs.mkdir(path.dirname(file), { recursive: true });
  // Writing it again would make the build tool run CMake.
  if ((await unlessMissing(fs.readFile(file, 'utf8'))) !== text) await fs.writeFile(file, text);
  return file;
}

function withScript(setup: BuildSetup, file: string): BuildSetup {
  if (semverLessThan(setup.cmake.version, '3.15.0'))
    throw new UserError(`This needs CMake 3.15 or later, and ${setup.cmake.path} is ${setup.cmake.version}.`);
  const own = setup.cache.get(PROJECT_INCLUDE)?.value.text ?? '';
  return withEntries(setup, asEntries({ [OWN_INCLUDE]: own, [PROJECT_INCLUDE]: file }));
}

/** A preset that names no generator would leave the choice to CMake, whatever the active directory has. */
function withNamedGenerator(setup: BuildSetup): BuildSetup {
  const { generator, configure } = setup;
  if (!generator.origin.isImplicit || configure.args.some((arg) => arg.startsWith('-G'))) return setup;
  return {
    ...setup,
    configure: { ...configure, args: [...configure.args, ...generatorArguments(generator.value)] },
  };
}

function withEntries(setup: BuildSetup, entries: Entries): BuildSetup {
  const cache = new Map(setup.cache);
  const args = [...setup.configure.args];
  for (const [name, { type, text }] of entries) {
    const value = { type: type === 'UNINITIALIZED' ? '' : type, text };
    cache.set(name, { value, origin: ORIGIN, overridden: [] });
    args.push(defineArgument(name, value));
  }
  return { ...setup, cache, configure: { ...setup.configure, args } };
}

function asEntries(values: Readonly<Record<string, string>>): Entries {
  return new Map(Object.entries(values).map(([name, text]) => [name, { type: 'STRING', text }]));
}
