import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { chooseDebugger, debugConfigurationOf } from '../../../src/core/launch/debugger-choice';
import { DebuggerSearch } from '../../../src/core/launch/debugger-search';
import { joinArguments, launchOf, splitArguments } from '../../../src/core/launch/launch';
import { Environment } from '../../../src/core/system/environment';
import { currentCMake } from '../../host/tools';
import { openProject, openWorkspace, scratch, seeded } from '../../support/core';
import { helloProject } from '../../support/files';

describe('a launch', () => {
  async function launchWith(options, lists = '') {
    const opened = openProject({
      ...options,
      files: { ...helloProject, 'CMakeLists.txt': helloProject['CMakeLists.txt'] + lists },
    });
    const { project } = opened;
    await project.build();
    return {
      ...opened,
      launch: await launchOf(project.snapshot.targets[0], (await project.plan()).setup, project.context),
    };
  }

  it("starts beside the program, in the kit's environment", async () => {
    const { launch, build } = await launchWith({ kit: { environmentVariables: { X: 'kit' } } });
    assert.deepEqual(
      [launch.program, launch.cwd, launch.args, launch.environment.get('X')],
      [path.join(build, 'hello'), build, [], 'kit'],
    );
  });

  it("takes the target's options over those of cmake.debugConfig", async () => {
    const settings = {
      debugConfig: {
        args: ['shared'],
        cwd: '.',
        environment: [
          { name: 'X', value: 'shared' },
          { name: 'Y', value: 'y' },
        ],
      },
      launchOptions: {
        hello: { args: ['${buildType}', '${env:X}'], environment: { X: '${env:X}<own', Y: null } },
        other: { cwd: '/none' },
      },
    };
    const { launch, root } = await launchWith({ settings });
    assert.deepEqual(
      [launch.args, launch.cwd, launch.environment.get('Y')],
      [['Debug', 'shared<own'], root, undefined],
    );
  });

  it('follows DEBUGGER_WORKING_DIRECTORY', async () => {
    const { launch, root } = await launchWith(
      { settings: { cmakePath: currentCMake } },
      'set_property(TARGET hello PROPERTY DEBUGGER_WORKING_DIRECTORY "${CMAKE_SOURCE_DIR}")',
    );
    assert.equal(launch.cwd, root);
  });

  it('names a working directory that is missing', () =>
    assert.rejects(
      launchWith({ settings: { launchOptions: { hello: { cwd: 'none' } } } }),
      /none, does not exist/,
    ));

  it('has arguments that survive being edited as a line', () => {
    assert.deepEqual(splitArguments(` C:\\dir\\ "a b" --x='"' ""`), ['C:\\dir\\', 'a b', '--x="', '']);
    assert.throws(() => splitArguments('a "b'), /not closed/);
    const args = fc.array(fc.string({ unit: fc.constantFrom(...' \t"\'\\a$') }));
    fc.assert(
      fc.property(args, (list) => assert.deepEqual(splitArguments(joinArguments(list)), list)),
      seeded,
    );
  });
});

describe('the debugger', () => {
  const gdb = (version) => `#!/bin/sh\necho "GNU gdb (Debian ${version}-1) ${version}"`;
  const [gcc, clang, msvc] = [{ id: 'GNU' }, { id: 'Clang' }, { id: 'MSVC' }];
  const lldb = { 'lldb-dap-9': '#!/bin/sh', 'lldb-dap-19': '#!/bin/sh' };

  async function chosen(compiler, extensions, programs, platform = 'linux') {
    const { host } = openWorkspace({ env: { PATH: scratch(programs) } });
    const search = new DebuggerSearch(host, host.environment, compiler);
    const {
      type,
      keys = {},
      adapter,
    } = await chooseDebugger({ platform, compiler, installedTypes: new Set(extensions), search });
    return [type, path.basename(adapter?.command ?? keys.miDebuggerPath ?? keys.debugAdapterExecutable ?? '')]
      .join(' ')
      .trim();
  }

  for (const [expected, ...circumstances] of [
    ['cppdbg gdb', gcc, ['cppdbg', 'lldb'], { gdb: gdb('12.1') }],
    [
      'cppdbg arm-none-eabi-gdb',
      { id: 'GNU', path: '/none/arm-none-eabi-gcc' },
      ['cppdbg'],
      { gdb: gdb('12.1'), 'arm-none-eabi-gdb': gdb('12.1') },
    ],
    ['lldb', gcc, ['cppdbg', 'lldb'], {}],
    ['lldb', clang, ['cppdbg', 'lldb'], { gdb: gdb('12.1') }],
    ['lldb-dap lldb-dap-19', clang, ['lldb-dap'], lldb],
    ['cppdbg', { id: 'AppleClang' }, ['cppdbg'], {}, 'darwin'],
    ['cppvsdbg', msvc, ['cppdbg', 'cppvsdbg', 'lldb'], { gdb: gdb('14.2') }, 'win32'],
    ['cmake-native gdb', gcc, [], { ...lldb, gdb: gdb('14.2') }],
    ['cmake-native lldb-dap-19', gcc, [], { ...lldb, gdb: gdb('13.1') }],
    ['cmake-native lldb-dap-19', clang, [], { ...lldb, gdb: gdb('14.2') }],
  ]) {
    it(`is ${expected} for ${circumstances[0].id} with [${circumstances[1]}]`, async () =>
      assert.equal(await chosen(...circumstances), expected));
  }

  it('says what to install when there is none', () =>
    assert.rejects(chosen(gcc, [], { gdb: gdb('13.1') }), /Install LLDB.*GDB 14/));

  for (const [type, expected] of [
    ['cppdbg', { environment: [{ name: 'X', value: '1' }], stopAtEntry: true }],
    ['lldb', { env: { X: '1' }, stopOnEntry: true }],
    ['lldb-dap', { env: ['X=1'], stopOnEntry: true }],
  ]) {
    it(`${type} gets the environment in its own words`, () => {
      const inherited = Environment.of({ HOME: '/h' }, 'linux');
      const common = { name: 'n', program: '/p', args: ['a'], cwd: '/' };
      const configuration = debugConfigurationOf(
        { ...common, environment: inherited.with([['X', '1']]) },
        { type },
        inherited,
        true,
      );
      assert.deepEqual(configuration, { ...common, type, request: 'launch', ...expected });
    });
  }
});

describe('compiling one file', () => {
  const lists = 'cmake_minimum_required(VERSION 3.14)\nproject(P C)\nadd_subdirectory(sub)';
  const files = {
    'CMakeLists.txt': lists,
    'sub/CMakeLists.txt': `add_library(lib "a b.c")\ntarget_compile_definitions(lib PRIVATE [[TEXT="it's, \\"x\\" & y"]])`,
    'sub/a b.c': '#warning "mind"\n_Static_assert(sizeof TEXT == 14, "quoting");',
  };

  for (const generator of ['Ninja', 'Unix Makefiles', 'Ninja Multi-Config']) {
    it(`keeps the quoting and replaces the file's warnings, with ${generator}`, async () => {
      const { project, root, write, build } = openProject({ files, settings: { generator } });
      const file = path.join(root, 'sub/a b.c');
      const compile = (name = file) => project.compile(name);
      assert.deepEqual(
        [
          await compile(),
          project.problems.problemsIn(file).length,
          existsSync(path.join(build, 'sub/liblib.a')),
        ],
        [0, 1, false],
      );
      // Make would miss an edit within the same tick of the file system's clock.
      await sleep(50);
      write({ 'sub/a b.c': '\n#warning "again"\nint x;' });
      await project.build();
      assert.deepEqual(
        project.problems.problemsIn(file).map(({ line }) => line),
        [2],
      );
      write({ 'sub/a b.c': 'int x;' });
      assert.deepEqual([await compile(), project.problems.problemsIn(file)], [0, []]);
      await assert.rejects(compile(path.join(root, 'other.c')), /other\.c is not compiled by this project/);
    });
  }
});
