import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { applyEdits } from '../../../src/core/cache-editor/apply-edits';
import { CacheMonitor, parseEntries } from '../../../src/core/cache-editor/cache-monitor';
import { CacheDraft } from '../../../src/core/cache-editor/draft';
import { currentCMake } from '../../host/tools';
import { openProject, owned } from '../../support/core';
import { bareProject, eventually } from '../../support/files';

async function configured(body, { files = {}, preset = undefined, ...options } = {}) {
  const opened = openProject({ ...options, files: { ...bareProject(body), ...files } });
  if (preset) await opened.selectPreset('configure', preset);
  assert.equal(await opened.project.configure(), 0);
  const entries = () => parseEntries(readFileSync(path.join(opened.build, 'CMakeCache.txt'), 'utf8'));
  return {
    ...opened,
    entry: (name) => entries().find((entry) => entry.name === name),
    async apply(edit, applyOptions = {}) {
      const draft = new CacheDraft();
      draft.rebase(entries());
      edit(draft);
      return applyEdits(opened.project, draft.edits, applyOptions);
    },
  };
}

for (const cmakePath of ['cmake', currentCMake]) {
  describe(`cache edits, with ${cmakePath === 'cmake' ? 'the CMake on PATH' : 'a recent CMake'}`, () => {
    const settings = { cmakePath };

    it('change the value and nothing else', async () => {
      const help = `Has "quotes", \${A}, @A@, a;b and C:\\dir.\n${'It goes on. '.repeat(12)}End`;
      const { entry, apply } = await configured(
        `set("A:b" one CACHE STRING [=[${help}]=])
         set_property(CACHE "A:b" PROPERTY STRINGS one two)
         mark_as_advanced("A:b")`,
        { settings },
      );
      const expected = { name: 'A:b', type: 'STRING', help, isAdvanced: true, choices: ['one', 'two'] };
      assert.deepEqual(entry('A:b'), { ...expected, text: 'one' });
      assert.equal(await apply((draft) => draft.set('A:b', 'two')), 0);
      assert.deepEqual(entry('A:b'), { ...expected, text: 'two' });
    });

    it('store values as they were typed', async () => {
      const values = ['', ' a ', 'a;b', 'a=b:c', '"a" \\ $b ${c}', '<b>é日</b>', '-DX=1'];
      const { entry, apply } = await configured('', { settings });
      await apply((draft) => values.forEach((text, index) => draft.add(`V${index}`, 'STRING', text)));
      assert.deepEqual(
        values.map((_, index) => entry(`V${index}`).text),
        values,
      );
    });

    it('remove the named entries alone', async () => {
      const removed = ['a*', 'b?', '[c]', 'd:e', 'f.g', 'h\\i', 'é(+'];
      const kept = ['ab', 'bc', 'c', 'd', 'fog', 'A*'];
      const { entry, apply } = await configured('', { settings });
      await apply((draft) => [...removed, ...kept].forEach((name) => draft.add(name, 'STRING', '1')));
      assert.deepEqual([...removed, ...kept].filter(entry), [...removed, ...kept]);
      await apply((draft) => removed.forEach((name) => draft.remove(name)));
      assert.deepEqual([...removed, ...kept].filter(entry), kept);
    });

    it('win over a preset for the configure and the build that apply them', async () => {
      const configurePresets = [{ name: 'p', binaryDir: 'build', cacheVariables: { WHO: 'preset' } }];
      const { build, apply } = await configured(
        'set(WHO "" CACHE STRING "Who")\nadd_custom_target(t ALL ${CMAKE_COMMAND} -E touch ${WHO})',
        { settings, preset: 'p', files: { 'CMakePresets.json': { version: 3, configurePresets } } },
      );
      assert.equal(await apply((draft) => draft.set('WHO', 'editor'), { thenBuild: true }), 0);
      assert.ok(existsSync(path.join(build, 'editor')));
    });
  });
}

describe('the cache monitor', () => {
  it('follows failed configures, outside ones and deletion, and knows who sets an entry', async () => {
    const { project, build, apply } = await configured('if(BAD)\nmessage(FATAL_ERROR no)\nendif()', {
      settings: { configureSettings: { MINE: 'x' } },
    });
    const monitor = owned(new CacheMonitor(project));
    let listing, setters;
    monitor.onDidChangeListing((value) => (listing = value));
    monitor.onDidFindSetters((value) => (setters = new Map(value)));
    const bad = () => listing.entries.find(({ name }) => name === 'BAD').text;
    await monitor.reload();
    await eventually(() => assert.equal(setters.get('MINE'), 'cmake.configureSettings'));

    const onApplied = () => assert.fail('A failed configure has not applied the edits.');
    assert.equal(await apply((draft) => draft.add('BAD', 'BOOL', 'ON'), { onApplied }), 1);
    await eventually(() => assert.equal(bad(), 'ON'));
    execFileSync('cmake', ['-DBAD=OFF', build], { stdio: 'ignore' });
    await eventually(() => assert.equal(bad(), 'OFF'));
    rmSync(build, { recursive: true });
    await eventually(() => assert.match(listing.problem, /no cache/));
  });
});
