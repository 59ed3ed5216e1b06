import assert from 'node:assert/strict';
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { debugConfigurationOf } from '../../../src/core/launch/debug-configuration';
import { planDebugging } from '../../../src/core/launch/debug-plan';
import { DebuggerSearch } from '../../../src/core/launch/debugger-search';
import { invocationOf, launchIn } from '../../../src/core/launch/launch';
import { handles, headerOf, otherMachineOf } from '../../../src/core/launch/machine';
import { StubServer } from '../../../src/core/launch/stub-server';
import { captureProcess } from '../../../src/core/system/process';
import { KnownTests } from '../../../src/core/testing/known-tests';
import { TestRun } from '../../../src/core/testing/test-run';
import { currentCMake } from '../../host/tools';
import { openProject, openWorkspace, owned, pathWith, programPath, seeded } from '../../support/core';
import { crossProject, crossToolchain, SYSROOT } from '../../support/cross';
import { isAlive } from '../../support/files';

const QEMU = ['qemu-aarch64', '-L', SYSROOT];

async function build({ toolchain = crossToolchain(), lists, files, settings } = {}) {
  const opened = openProject({
    files: { ...crossProject(lists), 'toolchain.cmake': toolchain, ...files },
    kit: { toolchainFile: '${workspaceFolder}/toolchain.cmake' },
    settings,
  });
  const { project, host, root } = opened;
  assert.equal(await project.build(), 0, opened.takeLog());
  const plan = (launch, { written = {}, types = [], environment = host.environment } = {}) =>
    planDebugging(launch, written, host, {
      search: new DebuggerSearch(host, environment),
      installedTypes: new Set(types),
    });
  return {
    ...opened,
    plan,
    launchOf: (name) =>
      launchIn(
        project,
        project.snapshot.targets.find((target) => target.name === name),
      ),
    async launchOfTest() {
      let launch;
      await new TestRun(new KnownTests(project)).debug(
        (test) => test.name === 'four',
        async (given) => ((launch = given), 0),
      );
      return launch;
    },
    /** Has the real GDB do what the C/C++ extension would tell it, and resolves to all that was printed. */
    async debugWithGdb(launch, ...commands) {
      const { choice, stub } = await plan(launch, { types: ['cppdbg'] });
      const terminal = path.join(root, 'terminal');
      opened.write({ terminal: '' });
      const server = owned(await StubServer.start({ host, launch, stub, terminal }));
      assert.equal(statSync(path.dirname(server.address.socket)).mode & 0o077, 0);
      const remote = { ...stub, ...server.address, libraryFolders: [opened.build] };
      const { configuration } = debugConfigurationOf(launch, choice, host.environment, {}, remote);
      const args = [
        ...configuration.setupCommands.map(({ text }) => text).filter((text) => !text.startsWith('-')),
        'set breakpoint pending on',
        `target remote ${configuration.miDebuggerServerAddress}`,
        ...commands.map((command) => command.replace('SOCKET', server.address.socket)),
      ].flatMap((command) => ['-ex', command]);
      const { stdout, stderr } = await captureProcess(host, {
        command: configuration.miDebuggerPath,
        args: ['--batch', '--nx', ...args, launch.program],
        environment: host.environment,
      });
      await server.dispose();
      assert.ok(!existsSync(path.dirname(server.address.socket)));
      return stdout + stderr + readFileSync(terminal, 'utf8');
    },
  };
}

describe('a cross-compiled program', () => {
  it("runs with its own emulator, or the toolchain's, though CMake 3.25 reports neither", async () => {
    const {
      launchOf,
      launchOfTest,
      debugWithGdb,
      plan,
      host,
      cache,
      build: active,
    } = await build({
      lists: `add_executable(own main.c twice.c)
        set_target_properties(own PROPERTIES CROSSCOMPILING_EMULATOR "\${CMAKE_BINARY_DIR}/run;a\\\\;b;c d")
        add_executable(none main.c twice.c)
        set_target_properties(none PROPERTIES CROSSCOMPILING_EMULATOR "")`,
    });
    const before = cache();
    const [app, own, none] = [await launchOf('app'), await launchOf('own'), await launchOf('none')];
    assert.deepEqual(
      [app.launchers, own.launchers, none.launchers, cache()],
      [QEMU, [path.join(active, 'run'), 'a;b', 'c d'], [], before],
    );
    assert.equal((await captureProcess(host, invocationOf(app, host))).exitCode, 2);

    await assert.rejects(plan(none), /"none" is for another machine \(AArch64\).*EMULATOR qemu-aarch64 -L/);
    await assert.rejects(plan(own), /only if its emulator is QEMU/);
    assert.equal((await plan(none, { written: { type: 'cortex-debug' } })).stub, undefined);
    assert.match((await plan(app, { written: { type: 'cppdbg' } })).choice.keys.miDebuggerPath, /multiarch/);
    const onlyNativeGdb = host.environment.with([['PATH', pathWith('gdb')]]);
    await assert.rejects(
      plan(app, { types: ['cppdbg'], environment: onlyNativeGdb }),
      /No debugger for AArch64 was found.*gdb-multiarch/,
    );

    const test = await launchOfTest();
    assert.deepEqual(
      [test.launchers.slice(1), test.program, test.args],
      [QEMU.slice(1), app.program, ['a b']],
    );
    const restart = ['kill', 'target remote SOCKET', 'continue'];
    assert.match(
      await debugWithGdb(test, 'break twice.c:2', 'continue', ...restart, 'continue'),
      /twice \(number=2\)[^]*twice \(number=2\)[^]*exited with code 04[^]*a b \(null\)/,
    );

    await debugWithGdb(
      { ...app, environment: app.environment.with([['WAIT', '1']]) },
      'break main.c:10',
      'continue',
      'detach',
    );
    assert.ok(!isAlive(readFileSync(path.join(active, 'pid'), 'utf8')));
    await assert.rejects(debugWithGdb({ ...app, launchers: ['qemu-aarch64'] }), /did not wait.*needs "-L"/);
    await assert.rejects(debugWithGdb({ ...app, launchers: ['qemu-absent'] }), /not found.*qemu-user/);
  });

  it('has its test launcher before its emulator, which may be a script', async () => {
    const { launchOf, launchOfTest, debugWithGdb, root } = await build({
      settings: { cmakePath: currentCMake, environment: { QEMU_LD_PREFIX: SYSROOT } },
      toolchain: crossToolchain('set(CMAKE_CROSSCOMPILING_EMULATOR "${CMAKE_CURRENT_LIST_DIR}/emulate")'),
      lists: 'set_target_properties(app PROPERTIES TEST_LAUNCHER "env;BY=$<TARGET_FILE_NAME:app>")',
      files: { emulate: '#!/bin/sh\nqemu-aarch64 "$@"' },
    });
    const [app, test] = [await launchOf('app'), await launchOfTest()];
    assert.deepEqual(app.launchers, ['env', 'BY=app', path.join(root, 'emulate')]);
    assert.deepEqual([test.launchers, test.args], [app.launchers.with(0, programPath('env')), ['a b']]);
    assert.match(await debugWithGdb(test, 'break twice', 'continue', 'continue'), /number=2[^]*a b app/);
    assert.ok(!existsSync(path.join(root, 'build-emulator')));
  });

  it('says how to name an emulator, and takes one from the cache', async function () {
    const { launchOf, host, project, settings, root } = await build({ toolchain: crossToolchain('') });
    const launch = await launchOf('app');
    // This kernel may have an emulator registered.
    if (!existsSync('/proc/sys/fs/binfmt_misc/qemu-aarch64')) {
      assert.throws(() => invocationOf(launch, host), /another machine.*CMAKE_CROSSCOMPILING_EMULATOR/);
      const results = [];
      const listener = { enqueued() {}, started() {}, ended: (_, result) => results.push(result) };
      await new TestRun(new KnownTests(project), listener).runAll();
      assert.match(results[0].failures[0].message, /"four" is for another machine/);
    }
    settings.configureSettings = { CMAKE_CROSSCOMPILING_EMULATOR: QEMU };
    await project.build();
    assert.deepEqual((await launchOf('app')).launchers, QEMU);
    assert.ok(!existsSync(path.join(root, 'build-emulator')));
  });

  it('is none where the build is not a cross build', async () => {
    const { launchOf, host, plan } = await build({ toolchain: 'set(CMAKE_CROSSCOMPILING_EMULATOR false)' });
    const launch = await launchOf('app');
    assert.equal(invocationOf(launch, host).command, launch.program);
    const withGdb = await plan({ ...launch, launchers: ['env'] }, { written: { type: 'cppdbg' } });
    assert.match(withGdb.warning, /debugged without "env"/);
  });
});

describe("a program's header", () => {
  const elf = (machine) => Buffer.from(`7f454c460201${'00'.repeat(12)}${machine}`, 'hex');
  const pe = (machine) => Buffer.from(`4d5a${'00'.repeat(58)}4000000050450000${machine}`, 'hex');

  it('tells its machine', () => {
    const { host, root, write } = openWorkspace();
    for (const [header, platform, arch, expected] of [
      [elf('3e00'), 'linux', 'x64', undefined],
      [elf('0300'), 'linux', 'x64', undefined],
      [elf('b700'), 'linux', 'arm64', undefined],
      [elf('3e00'), 'linux', 'arm64', 'x86-64'],
      [elf('5300'), 'linux', 'x64', 'ELF machine 83'],
      [elf('2800'), 'win32', 'x64', 'ARM with ELF programs'],
      [pe('6486'), 'linux', 'x64', 'Windows'],
      [pe('6486'), 'win32', 'arm64', undefined],
      [pe('64aa'), 'win32', 'x64', 'Windows on ARM'],
      ['#!/bin/sh', 'linux', 'x64', undefined],
    ]) {
      write({ app: header });
      assert.equal(otherMachineOf(path.join(root, 'app'), { ...host, platform, arch })?.name, expected);
    }
  });

  it('may hold anything', () => {
    const { host, root, write } = openWorkspace();
    const start = fc.constantFrom('\x7fELF', 'MZ', '');
    const property = fc.property(start, fc.uint8Array({ maxLength: 80, size: 'max' }), (magic, rest) => {
      write({ app: Buffer.concat([Buffer.from(magic), rest]) });
      assert.notEqual(otherMachineOf(path.join(root, 'app'), host)?.name, '');
    });
    fc.assert(property, seeded);
  });

  it('is matched against the emulators that the kernel starts by itself', () => {
    const { root } = openWorkspace({ files: { arm: elf('b700'), x64: elf('3e00') } });
    const entry = `enabled\ninterpreter /q\nflags: F\noffset 0\nmagic 7f454c46${'00'.repeat(14)}b7\nmask ffffffff${'00'.repeat(14)}ff\n`;
    const [arm, x64] = ['arm', 'x64'].map((name) => headerOf(path.join(root, name)));
    assert.deepEqual(
      [handles(entry, arm), handles(entry, x64), handles(entry.replace('en', 'dis'), arm)],
      [true, false, false],
    );
  });
});
