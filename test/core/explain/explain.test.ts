import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { explain } from '../../../src/core/explain/explanation';
import { explanationText } from '../../../src/core/explain/explanation-text';
import { maskValue } from '../../../src/core/system/secrets';
import { openProject } from '../../support/core';
import { bareProject } from '../../support/files';
import { layeredProject, settingsFile } from '../../support/layered-project';
import { presetsProject } from '../../support/presets';

function textAt({ file, line, column }) {
  const lines = readFileSync(file, 'utf8').split('\n');
  return lines[line - 1].slice(column - 1);
}

/** Each claim as "value, source, the text of its line". */
const claimsOf = (decision) =>
  [decision, ...decision.overrides].map(({ value, source, location }) => [
    value,
    source,
    location && textAt(location),
  ]);
const named = (decisions, name) => decisions.find((decision) => decision.name === name);

async function openLayered() {
  const settings = { ...layeredProject.settings, preferredGenerators: ['Xcode', 'Ninja'] };
  const opened = openProject({
    files: { ...layeredProject.files, ...settingsFile(settings) },
    settings,
    env: { X: 'editor' },
  });
  await opened.selectKit('GCC');
  return opened;
}

describe('an explanation', () => {
  it('has each value, its source, what it overrode, and their lines', async () => {
    const { project, build } = await openLayered();
    const { cache, environment, generator, nextBuild } = await explain(project);
    assert.deepEqual(claimsOf(named(cache, 'WHO')), [
      ['kit', 'the kit "GCC"', '"kit"'],
      ['variant', 'the variant "Debug"', 'variant, ONLY_DEBUG: true}}'],
      ['settings', 'cmake.configureSettings', '"settings",'],
    ]);
    assert.deepEqual(claimsOf(named(environment, 'X')), [
      ['kit<environment', 'cmake.environment', '"${env:X}<environment"'],
      ['kit', 'the kit "GCC"', '"kit",'],
      ['editor', 'the inherited environment', undefined],
    ]);
    assert.deepEqual(
      [
        generator.value,
        ...generator.losers.map(({ value, reason }) => `${value}: ${reason.replace(/[\d.]+ /, '')}`),
      ],
      ['Ninja', 'Xcode: CMake does not know it', 'Unix Makefiles: cmake.preferredGenerators comes first'],
    );
    assert.deepEqual(
      [nextBuild.reconfigures, nextBuild.reason, existsSync(build)],
      [true, 'the build directory has no cache yet', false],
    );
  });

  it('says whether the next build configures, and deletes', async () => {
    const { project, selectKit } = await openLayered();
    await project.configure();
    assert.match(explanationText(await explain(project)), /It does not configure, because .* is up to date/);
    await selectKit('Clang');
    assert.match(
      explanationText(await explain(project)),
      /It deletes the cache and configures first, because the cache belongs to another toolchain/,
    );
  });

  it('has the lines of presets', async () => {
    const { project, selectPreset } = openProject({ files: presetsProject() });
    await selectPreset('configure', 'ci');
    assert.deepEqual(claimsOf(named((await explain(project)).cache, 'CMAKE_BUILD_TYPE')), [
      ['Release', 'the preset "ci"', '"Release"'],
      ['Debug', 'the preset "dev"', '"Debug"'],
    ]);
  });

  it('has a command that gives the same cache when it is pasted into a shell', async () => {
    const { project, cache, build, host } = await openLayered();
    const { commands } = await explain(project);
    await project.configure();
    const ours = cache();
    rmSync(build, { recursive: true });
    execFileSync('bash', ['-c', `${commands.configure} && ${commands.build}`], {
      cwd: '/',
      env: host.environment.toRecord(),
    });
    assert.deepEqual([cache(), existsSync(path.join(build, 'hello'))], [ours, true]);
  });
});

describe('secrets', () => {
  it('reach CMake, but neither the explanation nor the log', async () => {
    const settings = {
      configureArgs: ['-DAPI_KEY=lost-key'],
      configureSettings: { API_KEY: "it's a key", PIN_SECRET: '42', HEADER: 'Bearer ${env:CI_TOKEN}' },
      environment: { PROXY: 'https://me:hunter22@proxy' },
    };
    const files = bareProject('message("${API_KEY} $ENV{CI_TOKEN} $ENV{PROXY}")');
    const { project, cache, takeLog } = openProject({ files, settings, env: { CI_TOKEN: 'tok-12345' } });
    await project.configure();
    assert.equal(cache().HEADER, 'Bearer tok-12345');
    for (const text of [takeLog(), JSON.stringify(await explain(project))]) {
      assert.doesNotMatch(text, /a key|lost-key|tok-12345|hunter22|=42|"42"/);
      assert.match(text, /Bearer \*{8}/);
    }
  });

  it('are told by their names, but not switches or paths to them', () => {
    const names = [
      'GITHUB_TOKEN',
      'db_password',
      'SIGNING_KEY',
      'NPM_AUTH',
      'AUTHOR',
      'TOKENIZER',
      'KEYBOARD',
      'TOKEN_FILE',
      'SSH_AUTH_SOCK',
      'PATH',
    ];
    assert.deepEqual(
      names.filter((name) => maskValue(name, 'value') !== 'value'),
      names.slice(0, 4),
    );
    assert.equal(maskValue('USE_SECRET', 'ON'), 'ON');
  });
});
