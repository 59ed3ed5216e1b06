import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { currentCMake } from '../../host/tools';
import { openProject, pathWith } from '../../support/core';
import { eventually, helloProject } from '../../support/files';
import { presetsProject } from '../../support/presets';
import { installVisualStudios } from '../../support/visual-studio';

async function openPresets({ configure, more, edit = (text) => text, files, ...options } = {}) {
  const project = presetsProject(configure, more);
  const text = edit(JSON.stringify(project['CMakePresets.json'], null, 2));
  const opened = openProject({ ...options, files: { ...project, 'CMakePresets.json': text, ...files } });
  await opened.selectPreset('configure', 'dev');
  const variableIn = (file, name) =>
    new RegExp(`^${name}=(.*)$`, 'm').exec(readFileSync(path.join(opened.build, file), 'utf8'))?.[1];
  return { ...opened, variableIn };
}

const presetRuns = (log) => log.match(/^Running .*--preset/gm)?.length ?? 0;

describe('a project with presets', () => {
  const configure = {
    environment: { X: '$penv{X}<preset' },
    cacheVariables: { FROM_ENV: '$env{X}', FLAG: true },
    installDir: 'inst',
  };
  for (const [title, runs, options] of [
    ['are left to --preset', 4, { settings: { ctestDefaultArgs: [] } }],
    [
      'but the tests, with their default arguments, are left to --preset by the current CMake',
      3,
      { settings: { cmakePath: currentCMake } },
    ],
    ['are spelled out for a CMake that is too old', 0, { more: { version: 12 } }],
    [
      'are spelled out for a file that CMake refuses',
      0,
      { edit: (text) => text.replace(/\]\n\}$/, '],\n}') },
    ],
    [
      'are spelled out for an unknown version',
      0,
      { more: { version: 99, novelty: 1 }, settings: { allowUnsupportedPresetsVersions: true } },
    ],
  ]) {
    it(`all steps ${title}, with one result`, async () => {
      const { run, cache, root, build, variableIn, takeLog } = await openPresets({
        configure,
        env: { X: 'editor' },
        ...options,
      });
      assert.equal(await run('build', 'test', 'package'), 0);
      assert.equal(presetRuns(takeLog()), runs);
      const { SEEN, FROM_ENV, FLAG, CMAKE_INSTALL_PREFIX } = cache();
      assert.deepEqual(
        [SEEN, FROM_ENV, FLAG, CMAKE_INSTALL_PREFIX],
        ['editor<preset', 'editor<preset', 'TRUE', path.join(root, 'inst')],
      );
      assert.deepEqual(
        ['build', 'test'].map((step) => ['STEP', 'X'].map((name) => variableIn(`${step}.env`, name))),
        [
          ['build', 'editor<preset'],
          ['test', 'editor<preset'],
        ],
      );
      assert.ok(existsSync(path.join(build, 'hello.zip')));
    });
  }

  it('gets the very cache that the command line gives, whatever the kit settings say', async () => {
    const settings = {
      buildDirectory: 'elsewhere',
      generator: 'Unix Makefiles',
      configureSettings: { IGNORED: 1 },
      installPrefix: '/ignored',
    };
    const { project, cache, root, build, host, reopen, takeLog } = await openPresets({ configure, settings });
    await project.configure();
    const ours = cache();
    await reopen().configureIfStale();
    assert.match(takeLog(), /is up to date/);
    rmSync(build, { recursive: true });
    execFileSync('cmake', ['--preset', 'dev'], {
      cwd: root,
      stdio: 'ignore',
      env: host.environment.toRecord(),
    });
    assert.deepEqual(ours, cache());
  });

  it('sees the script and the environment settings, and adds the argument settings', async () => {
    const settings = {
      environmentSetupScript: 'env.sh arg',
      environment: { Y: '${env:Y}<environment' },
      configureEnvironment: { Z: 'configure' },
      configureArgs: ['-DADDED=${presetName} ${buildType}'],
      buildToolArgs: ['-k0'],
      ctestDefaultArgs: [],
      ctestArgs: ['-j2'],
    };
    const { run, cache, takeLog } = await openPresets({
      configure: {
        cacheVariables: { CMAKE_BUILD_TYPE: 'Debug', Y: '$env{Y} $penv{Z}' },
        condition: { type: 'notEquals', lhs: '$env{Y}', rhs: '' },
      },
      more: {
        buildPresets: [{ name: 'dev', configurePreset: 'dev', nativeToolOptions: ['-v'] }],
        workflowPresets: [],
      },
      files: { 'env.sh': 'export Y=script-$1' },
      settings,
    });
    assert.equal(await run('build', 'test'), 0);
    assert.deepEqual([cache().Y, cache().ADDED], ['script-arg<environment configure', 'dev Debug']);
    const log = takeLog();
    assert.match(log, /--build --preset dev -- -v -k0\n[^]*ctest --preset dev -j2\n/);
    assert.equal(log.match(/Reading the environment/g).length, 1);
  });

  it("lets a step's setting win over the preset, and says so", async () => {
    const { run, cache, variableIn, takeLog } = await openPresets({
      configure,
      settings: { configureEnvironment: { X: 'setting' }, buildEnvironment: { STEP: 'mine' } },
    });
    assert.equal(await run('build'), 0);
    assert.deepEqual(
      [cache().SEEN, cache().FROM_ENV, variableIn('build.env', 'STEP')],
      ['setting', 'setting', 'mine'],
    );
    assert.deepEqual(takeLog().match(/.*overrides.*/g), [
      'X comes from cmake.configureEnvironment, which overrides the preset "dev".',
      'STEP comes from cmake.buildEnvironment, which overrides the preset "dev".',
    ]);
  });

  it('has default presets, which add no options but keep the environment', async () => {
    const { project, run, selectPreset, variableIn } = await openPresets({ configure });
    await selectPreset('build', '__defaultBuildPreset__');
    await selectPreset('test', '__defaultTestPreset__');
    assert.deepEqual([await project.build(['note']), await run('test')], [0, 8]);
    assert.deepEqual(
      ['STEP', 'X'].map((name) => variableIn('build.env', name)),
      [undefined, '<preset'],
    );
  });

  it('builds in out/build where the preset names no directory and no generator', async () => {
    const { run, cache } = await openPresets({ configure: { binaryDir: undefined, generator: undefined } });
    assert.deepEqual(
      [await run('build', 'test'), cache('out/build/dev').CMAKE_GENERATOR],
      [0, 'Unix Makefiles'],
    );
  });

  it('runs a workflow without changing what is active', async () => {
    const { project, root, build } = await openPresets();
    await project.configure();
    assert.equal(await project.workflow('release'), 0);
    assert.deepEqual(
      [existsSync(path.join(root, 'out/ci/hello.zip')), project.snapshot.buildDirectory],
      [true, build],
    );
  });

  it('remembers the other presets for each configure preset', async () => {
    const { project, selectPreset } = await openPresets();
    const active = () => ['configure', 'build'].map((kind) => project.modes.presets.active(kind)?.name);
    await selectPreset('build', '__defaultBuildPreset__');
    await selectPreset('test', 'ci');
    assert.deepEqual(active(), ['ci', 'ci']);
    await selectPreset('configure', 'dev');
    assert.deepEqual(active(), ['dev', undefined]);
    await assert.rejects(selectPreset('build', 'none'), /no build preset "none".*: dev, ci\./);
  });

  it('follows an included file, and keeps its last good state through a mistake', async () => {
    const base = (value) => ({
      'base.json': {
        version: 4,
        configurePresets: [{ name: 'base', hidden: true, cacheVariables: { BASE: value } }],
      },
    });
    const { project, write, root, cache } = await openPresets({
      configure: { inherits: 'base' },
      more: { include: ['base.json'] },
      files: base('1'),
    });
    const edited = new Promise((resolve) => project.modes.onDidChangeSetup(resolve));
    write(base('2'));
    await edited;
    write({ 'base.json': '{\n  "version": "x"}' });
    await eventually(() =>
      assert.deepEqual(
        project.modes.current.problems.map(({ file, line }) => [file, line]),
        [[path.join(root, 'base.json'), 2]],
      ),
    );
    assert.deepEqual([await project.configure(), cache().BASE], [0, '2']);
  });

  it('refuses a CMake older than the presets ask for', async () => {
    const { project } = await openPresets({ more: { cmakeMinimumRequired: { major: 4, minor: 1 } } });
    await assert.rejects(project.configure(), /The presets need CMake 4\.1\.0/);
  });

  it('hides the presets of another hostOS', async () => {
    const vendor = (hostOS) => ({ 'microsoft.com/VisualStudioSettings/CMake/1.0': { hostOS } });
    const presets = [
      { name: 'dev', vendor: vendor(['Linux', 'macOS']) },
      { name: 'win', vendor: vendor('Windows') },
    ];
    const { project } = await openPresets({
      files: { 'CMakePresets.json': { version: 3, configurePresets: presets } },
    });
    assert.deepEqual(
      project.modes.presets.all('configure').map(({ name }) => name),
      ['dev'],
    );
  });

  it('switches with the setting and with the file', async () => {
    const { project, settings, write } = openProject({ files: helloProject });
    await project.modes.refresh();
    write({ 'CMakeUserPresets.json': { version: 3 } });
    await eventually(() => assert.ok(project.modes.usesPresets));
    await assert.rejects(project.configure(), /No configure preset is selected/);
    settings.useCMakePresets = 'never';
    assert.deepEqual([await project.configure(), project.modes.usesPresets], [0, false]);
  });
});

describe("Visual Studio's developer environment", () => {
  const external = (value) => ({ value, strategy: 'external' });
  const cl = { cacheVariables: { CMAKE_CXX_COMPILER: 'cl.exe' } };
  for (const [title, expected, configure, policy = 'auto'] of [
    ['is used for cl.exe', 'amd64', cl],
    [
      'follows architecture and toolset',
      'x86_arm64 -vcvars_ver=14.1',
      { architecture: external('arm64'), toolset: external('v141,host=x86') },
    ],
    [
      'is not used for GCC',
      undefined,
      { cacheVariables: { CMAKE_C_COMPILER: 'gcc' }, architecture: external('x64') },
    ],
    ["is not used with Visual Studio's generator", undefined, { ...cl, generator: 'Visual Studio 17 2022' }],
    ['can be turned off', undefined, cl, 'never'],
    ['can be forced', 'amd64', {}, 'always'],
  ]) {
    it(title, async () => {
      const env = { ...installVisualStudios(), PATH: pathWith('cmake', 'ninja') };
      const { project } = await openPresets({
        configure,
        platform: 'win32',
        env,
        settings: { useVsDeveloperEnvironment: policy },
      });
      assert.equal((await project.plan()).setup.configure.startEnvironment.get('VCVARS_ARGS'), expected);
    });
  }
});
