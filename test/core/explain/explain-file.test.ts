import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { explainFile } from '../../../src/core/explain/file-explanation';
import { currentCMake } from '../../host/tools';
import { inFolder } from '../../support/command';
import { openProject, scratch } from '../../support/core';
import { lineWith, linkedProject } from '../../support/linked-project';

const top = (text) => lineWith('CMakeLists.txt', text);
const libs = (text) => lineWith('libs/CMakeLists.txt', text);

describe('Explain File', () => {
  for (const [name, settings] of Object.entries({
    'on PATH': { 'cmake.generator': 'Unix Makefiles' },
    // A trace makes it warn about policies.
    'of today': {
      'cmake.cmakePath': currentCMake,
      'cmake.generator': 'Ninja Multi-Config',
      'cmake.configureArgs': ['-Werror=dev'],
    },
  })) {
    it(`finds the line that set each flag, with the CMake ${name}`, async () => {
      const { root, json, run } = inFolder({ ...linkedProject, '.vscode/settings.json': settings });
      const { target, flags } = await json('why', 'main.c');
      const at = ({ file, line }) => `${path.relative(root, file)}:${line}`;
      const flag = (text) => flags.find((one) => one.text === text) ?? assert.fail(`${text} is missing`);

      assert.equal(target, 'app');
      for (const [text, place] of Object.entries({
        '-DPLANTED=1': libs('far PUBLIC PLANTED'),
        '-DGREETING="a b"': top('GREETING'),
        '-DOLD_STYLE': top('OLD_STYLE'),
        '-DONLY_MAIN': top('ONLY_MAIN'),
        [`-I${root}/everywhere`]: top('everywhere'),
        [`-I${root}/libs/include`]: libs('target_include_directories'),
        [`-isystem ${root}/sdk`]: top('INTERFACE_INCLUDE_DIRECTORIES'),
        '-Wshadow': top('-Wshadow'),
        '-Wundef': top('-Wundef'),
        '-Wswitch': top(' -Wswitch"'),
        '-Wformat': top('-Wformat'),
        '-Wextra': top('-Wextra'),
        '-Wcast-align': top('-Wcast-align'),
        '-Wvla': top('-Wvla'),
        '-fvisibility=hidden': top('VISIBILITY'),
        '-Wcomment': libs('-Wcomment'),
        '-include stddef.h': libs('SHELL:'),
        '-std=gnu11': libs('c_std_11'),
        '<stdio.h>': libs('<stdio.h>'),
      }))
        assert.equal(at(flag(text)), place, text);
      assert.match(at(flag('-g')), /CMakeCache\.txt:[1-9]/);
      assert.deepEqual(
        flag('-DPLANTED=1').via.map((link) => [link.to, at(link)]),
        [
          ['middle', top('${ARGN}')],
          ['bridge', libs('PUBLIC bridge')],
          ['far', libs('BUILD_INTERFACE')],
        ],
      );

      const { stdout, stderr } = await run('why', 'main.c');
      assert.match(stdout, /-DPLANTED=1\n +from target_compile_definitions\(far\) +libs\/CMakeLists.txt:2\n/);
      assert.doesNotMatch(stderr, /Running/);
    });
  }

  it('follows a link that the directory gave to the target', async () => {
    const { project, root } = openProject({
      files: {
        'CMakeLists.txt': `cmake_minimum_required(VERSION 3.20)\nproject(p C)\nadd_library(warnings INTERFACE)
          target_compile_options(warnings INTERFACE -Wall $<LOWER_CASE:-W>)
          link_libraries(warnings)\nadd_library(a a.c)`,
        'a.c': '',
      },
    });
    const [known, unknown] = (await explainFile(project, path.join(root, 'a.c'))).flags.slice(-2);
    assert.deepEqual([known.text, known.line, known.via[0].line], ['-Wall', 4, 5]);
    assert.deepEqual([unknown.text, unknown.isUncertain], ['-w', true]);
  });

  it('answers for a file of several targets, a header, and a file of none', async () => {
    const { project, root } = openProject({
      files: linkedProject,
      settings: { configureSettings: { CMAKE_C_FLAGS: '-Wpedantic' } },
    });
    const link = path.join(scratch(), 'link');
    symlinkSync(root, link);
    const explain = (file, target) => explainFile(project, path.join(link, file), { target });

    const shared = await explain('shared.c', 'middle');
    const originOf = (text) => shared.flags.find((flag) => flag.text === text);
    assert.deepEqual(shared.otherTargets, ['app']);
    assert.equal(originOf('-DPLANTED=1').setBy, 'target_compile_definitions(hidden)');
    assert.match(originOf('-Wpedantic').setBy, /cmake\.configureSettings/);
    assert.deepEqual(
      shared.flags.filter(({ setBy }) => !setBy),
      [],
    );

    const { target, flagsOf } = await explain('libs/include/far.h');
    assert.deepEqual([target, flagsOf], ['far', path.join(root, 'libs/far.c')]);
    await assert.rejects(explain('shared.c', 'far'), /These targets do: app, middle/);
    await assert.rejects(explain('stray/stray.c'), /No target .* Add it to a target/);
    await assert.rejects(explain('missing.c'), /There is no file/);
  });
});
