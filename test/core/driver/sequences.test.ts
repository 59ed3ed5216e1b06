// Random days at the desk: whatever is selected, set, broken and cleaned, no file is lost and no result is false.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { openProject, seeded } from '../../support/core';
import { nextFileTime } from '../../support/files';

const lists = 'cmake_minimum_required(VERSION 3.14)\nproject(Hello C)\nadd_executable(hello src/main.c)\n';
const source =
  '#include <stdio.h>\nint main(void) {\n#ifdef __clang__\nputs("clang");\n#else\nputs("gcc");\n#endif\n}\n';
const planted = {
  'notes.txt': 'beside the sources',
  'src/draft.c': 'in no target',
  'build/todo.txt': 'before the first configure',
  'data/images/logo.svg': 'in a folder that becomes a build directory',
  'clang.cmake': 'set(CMAKE_C_COMPILER clang)',
  'env.sh': 'export CC=clang',
};

/** Each kit and preset, with the compiler that it stands for. */
const kits = {
  GCC: ['gcc', { compilers: { C: 'gcc' } }],
  Wrapped: ['clang', { compilers: { C: 'ccache;clang' } }],
  Script: ['clang', { environmentSetupScript: 'env.sh' }],
  File: ['clang', { toolchainFile: '${workspaceFolder}/clang.cmake' }],
};
const presets = { here: ['gcc', 'build'], there: ['clang', 'build'], amid: ['gcc', 'data'] };

const step = (name, ...values) => fc.record({ name: fc.constant(name), value: fc.constantFrom(...values) });
const change = fc.oneof(
  step('kit', ...Object.keys(kits)),
  step('variant', 'Debug', 'Release'),
  step('preset', ...Object.keys(presets)),
  step(
    'set',
    { buildDirectory: 'src' },
    { buildDirectory: 'data' },
    { buildDirectory: 'build' },
    { generator: 'Unix Makefiles' },
    { configureSettings: { X: 1 } },
    { deleteBuildDirOnCleanConfigure: true },
  ),
  step('terminal', [], ['--fresh'], ['--fresh', '--toolchain', 'clang.cmake']),
  step('toggle', 'src/main.c', 'CMakeLists.txt'),
);
const command = step(
  'command',
  'build',
  'build',
  'build',
  'nothing',
  'clean',
  'directory',
  'directory',
  'cleanTarget',
);
const days = fc.array(fc.tuple(fc.array(change, { minLength: 1, maxLength: 2 }), command), {
  minLength: 6,
  maxLength: 6,
});

function openDesk() {
  const texts = { ...planted, 'CMakeLists.txt': lists, 'src/main.c': source };
  const configurePresets = Object.entries(presets).map(([name, [compiler, binaryDir]]) => ({
    name,
    binaryDir,
    cacheVariables: { CMAKE_C_COMPILER: compiler },
  }));
  const opened = openProject({
    kit: kits.GCC[1],
    kits: Object.entries(kits).map(([name, [, kit]]) => ({ name, ...kit })),
    files: { ...texts, 'CMakePresets.json': { version: 3, configurePresets } },
    settings: { useCMakePresets: 'never' },
  });
  const { project, root, host, settings, write, takeLog } = opened;
  const compilers = { never: 'gcc', always: undefined };
  const directory = async () => (await project.locate()).buildDirectory;
  const bare = (...args) => spawnSync('cmake', args, { cwd: root, env: host.environment.toRecord() }).status;
  const configureBare = async (...args) => bare('-S', root, '-B', await directory(), ...args);

  const changes = {
    async kit(name) {
      [settings.useCMakePresets, compilers.never] = ['never', kits[name][0]];
      await opened.selectKit(name);
    },
    async preset(name) {
      [settings.useCMakePresets, compilers.always] = ['always', presets[name][0]];
      await opened.selectPreset('configure', name);
    },
    variant: (label) => opened.selectVariant(label),
    set: (values) => Object.assign(settings, values),
    terminal: (args) => configureBare('-DMINE=1', ...args),
    toggle(name) {
      texts[name] = texts[name].endsWith('broken(') ? texts[name].slice(0, -7) : `${texts[name]}broken(`;
      write({ [name]: texts[name] });
    },
  };

  /** A refusal is no false result, provided that its remedy works. */
  const perform = (kind) =>
    (kind === 'build'
      ? project.build()
      : kind === 'cleanTarget'
        ? project.build(['clean'])
        : project.configure(kind)
    ).catch(async (error) => {
      if (kind === 'directory' && /was not deleted/.test(error.message)) return undefined;
      if (error.remedy?.kind !== 'cleanConfigure') throw error;
      return (await error.subject.cleanConfigure()) || perform(kind);
    });

  async function check(kind) {
    takeLog();
    const exitCode = await perform(kind);
    const log = takeLog();
    if (exitCode !== undefined) {
      const target = { build: 'all', cleanTarget: 'clean' }[kind];
      const bareCode =
        (await configureBare()) || (target ? bare('--build', await directory(), '--target', target) : 0);
      assert.equal(exitCode, bareCode, log);
    }
    if (kind === 'build' && exitCode === 0 && !log.includes('from the existing cache (kept')) {
      const compiler = execFileSync(path.join(await directory(), 'hello'), { encoding: 'utf8' }).trim();
      assert.equal(compiler, compilers[settings.useCMakePresets], log);
    }
    for (const [name, text] of Object.entries(texts))
      assert.equal(readFileSync(path.join(root, name), 'utf8'), text);
  }
  return { changes, check };
}

describe('random sequences of changes and commands', () => {
  const { seed } = seeded;
  for (const [index, day] of fc
    .sample(days, { seed, numRuns: Number(process.env.SEQUENCES ?? 12) })
    .entries()) {
    it(`lose no file and report what bare CMake does (${index + 1})`, async () => {
      const { changes, check } = openDesk();
      const done = [];
      for (const [steps, { value: kind }] of day) {
        for (const { name, value } of steps) {
          await nextFileTime();
          await changes[name](value);
          done.push(`${name} ${JSON.stringify(value)}`);
        }
        done.push(kind);
        await check(kind).catch((error) => {
          throw new Error(`After ${done.join(', ')}`, { cause: error });
        });
      }
    });
  }
});
