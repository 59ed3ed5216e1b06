import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { repoRoot } from '../../host/tools';
import { inFolder, startCommand } from '../../support/command';
import { openProject } from '../../support/core';
import { bareProject, eventually, gatedProject, nextFileTime, pidIn } from '../../support/files';
import { settingsFile } from '../../support/layered-project';
import { multiConfigProject } from '../../support/presets';

describe('a request', () => {
  it('during a build gets a build of its own, which sees a source broken meanwhile', async () => {
    const { project, root, write } = openProject({ files: gatedProject });
    const first = project.build();
    await pidIn(path.join(root, 'pid'));
    await nextFileTime();
    write({ 'main.c': 'broken' });
    const second = project.build();
    rmSync(path.join(root, 'hold'));
    assert.deepEqual([await first, await second], [0, 1]);
  });

  it('is answered though listeners throw', async () => {
    const { project } = openProject({ files: bareProject('message(WARNING "look")') });
    const { error } = console;
    const reported = [];
    const fail = () => assert.fail('a broken listener');
    project.onDidStartOperation((operation) => [operation.onDidEnd(fail), operation.beforeEnd(fail), fail()]);
    project.onDidChangeModel(fail);
    project.problems.onDidChange(fail);
    console.error = ({ message }) => reported.push(message);
    const codes = await Promise.all([project.configure(), project.build()]).finally(
      () => (console.error = error),
    );
    assert.deepEqual(
      [codes, project.runningOperation, [...new Set(reported)]],
      [[0, 0], undefined, ['a broken listener']],
    );
  });
});

describe('two front ends on one directory', () => {
  const saying = (child, pattern) => {
    let text = '';
    child.stderr.on('data', (chunk) => (text += chunk));
    return eventually(() => assert.match(text, pattern), 10_000);
  };

  it('take turns, and the one that waits says for whom', async () => {
    const { root, start } = inFolder(gatedProject);
    const first = start('build');
    await pidIn(path.join(root, 'pid'));
    const second = start('build');
    await saying(
      second.child,
      new RegExp(`Waiting for "cmake-workbench build" \\(process ${first.child.pid} `),
    ).finally(() => rmSync(path.join(root, 'hold')));
    assert.deepEqual([(await first.result).code, (await second.result).code], [0, 0]);
  });

  it('never work at once, however they start', async () => {
    const { root, run } = inFolder({
      ...gatedProject,
      'gate.sh': 'mkdir inside || exit 9; sleep 0.2; rmdir inside',
    });
    const results = await Promise.all([1, 2, 3, 4].map(() => run('build')));
    assert.deepEqual(
      [results.map(({ code }) => code), readdirSync(path.join(root, 'build/.cmake'))],
      [[0, 0, 0, 0], ['api']],
    );
  });

  it('can stop waiting, and are not held up by one that was killed', async () => {
    const { root, start } = inFolder(gatedProject);
    const first = start('build');
    await pidIn(path.join(root, 'pid'));
    const [impatient, patient] = [start('configure'), start('configure')];
    try {
      await Promise.all([impatient, patient].map(({ child }) => saying(child, /Waiting for/)));
      impatient.child.kill('SIGINT');
      assert.equal((await impatient.result).code, 130);
      first.child.kill('SIGKILL');
      // Long before a lock would expire.
      await saying(patient.child, /Configuring/);
      assert.equal((await patient.result).code, 0);
    } finally {
      rmSync(path.join(root, 'hold'));
    }
  });

  it('do not wait for each other when a task around a configure runs the command', async () => {
    const settings = { preConfigureTask: 'command', postConfigureTask: 'command' };
    const command = async () =>
      (await startCommand(['build'], { cwd: root, env: host.environment.toRecord() }).result).code;
    const { project, root, host } = openProject({ files: bareProject(), settings, commands: { command } });
    assert.equal(await project.configure(), 0);
  });

  it('do not wait for each other when a test runs the command', async () => {
    const call = `"${process.execPath}" "${path.join(repoRoot, 'dist/cli.js')}" build --folder "\${CMAKE_SOURCE_DIR}"`;
    const { run } = inFolder(bareProject(`enable_testing()\nadd_test(NAME builds COMMAND ${call})`));
    assert.equal((await run('test')).code, 0);
  });
});

describe('with several configurations', () => {
  const [debug, release] = ['Debug', 'Release'].map((configuration) => ({
    name: configuration,
    configuration,
  }));
  const madeIn = (root) => ({
    built: ['Debug', 'Release'].filter((name) => existsSync(path.join(root, 'build', name, 'hello'))),
    tested: ['Debug', 'Release'].filter((name) => existsSync(path.join(root, `build/tested-${name}`))),
  });
  const withKit = (settings) =>
    settingsFile({ useCMakePresets: 'never', generator: 'Ninja Multi-Config', ...settings });

  for (const [title, files, flags] of [
    [
      'a test preset names another than the build preset',
      multiConfigProject({ buildPresets: [debug], testPresets: [release] }),
      [],
    ],
    [
      'the test preset is named',
      multiConfigProject({ buildPresets: [debug], testPresets: [debug, release] }),
      ['--preset', 'Release'],
    ],
    [
      'the build preset is named',
      multiConfigProject({ buildPresets: [debug, release], testPresets: [debug] }),
      ['--preset', 'Release'],
    ],
    [
      'the test preset names none',
      multiConfigProject({ buildPresets: [release], testPresets: [{ name: 'any' }] }),
      [],
    ],
    [
      'cmake.ctestArgs names one',
      { ...multiConfigProject(), ...withKit({ ctestArgs: ['-C', 'Release'] }) },
      [],
    ],
    [
      'cmake.buildArgs names one',
      { ...multiConfigProject(), ...withKit({ buildArgs: ['--config', 'Release'] }) },
      [],
    ],
    [
      'the cache names the default',
      { ...multiConfigProject(), ...withKit({ configureSettings: { CMAKE_DEFAULT_BUILD_TYPE: 'Release' } }) },
      ['--variant', 'Unspecified'],
    ],
  ]) {
    it(`the command tests what it has built where ${title}`, async () => {
      const { root, run } = inFolder(files);
      assert.deepEqual(
        [(await run('test', ...flags)).code, madeIn(root)],
        [0, { built: ['Release'], tested: ['Release'] }],
      );
    });
  }

  for (const [title, preset, expected] of [
    ['none', {}, ['Debug']],
    ['another', { configurations: ['Release'] }, ['Release']],
    ['two', { configurations: ['Debug', 'Release'] }, ['Debug', 'Release']],
  ]) {
    it(`what is packaged has been built where the package preset names ${title}`, async () => {
      const { project, root, build, selectPreset } = openProject({
        files: multiConfigProject({ buildPresets: [debug], packagePresets: [{ name: 'zip', ...preset }] }),
      });
      await selectPreset('configure', 'multi');
      assert.equal(await project.package(), 0);
      const packaged = execFileSync('cmake', ['-E', 'tar', 'tf', 'hello.zip'], {
        cwd: build,
        encoding: 'utf8',
      }).match(/\w+(?=\/hello$)/gm);
      assert.deepEqual(
        [madeIn(root).built, packaged.sort(), project.snapshot.configuration],
        [expected, expected, 'Debug'],
      );
    });
  }

  it('a workflow tests what its own step has built', async () => {
    const steps = Object.entries({ configure: 'multi', build: 'Release', test: 'any' }).map(
      ([type, name]) => ({ type, name }),
    );
    const { project, root, selectPreset } = openProject({
      files: multiConfigProject({
        buildPresets: [debug, release],
        testPresets: [{ name: 'any' }],
        workflowPresets: [{ name: 'all', steps }],
      }),
    });
    await selectPreset('build', 'Debug');
    assert.deepEqual(
      [await project.workflow('all'), madeIn(root)],
      [0, { built: ['Release'], tested: ['Release'] }],
    );
  });

  it('choosing a build preset moves the test preset to its configuration', async () => {
    const small = { name: 'Small', configuration: 'MinSizeRel' };
    const { project, selectPreset } = openProject({
      files: multiConfigProject({
        buildPresets: [debug, release, small],
        testPresets: [debug, release, { name: 'any' }],
      }),
    });
    const testPresetAfter = async (kind, name) => {
      await selectPreset(kind, name);
      return project.modes.presets.active('test')?.name;
    };
    const script = [
      ['test', 'Release'],
      ['build', 'Debug'],
      ['build', 'Small'],
      ['build', 'Release'],
      ['test', 'any'],
      ['build', 'Debug'],
    ];
    const names = [];
    for (const [kind, name] of script) names.push(await testPresetAfter(kind, name));
    assert.deepEqual(names, ['Release', 'Debug', undefined, 'Release', 'any', 'any']);
  });
});
