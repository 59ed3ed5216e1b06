import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { presetKinds } from '../../../src/core/presets/preset';
import { readPresets } from '../../../src/core/presets/read-presets';
import { Environment } from '../../../src/core/system/environment';
import { currentCMake } from '../../host/tools';
import { scratch } from '../../support/core';
import { isWindows } from '../../support/platform';
import { runToEnd } from '../../support/programs';

/** One that `currentCMake` reads, and the last before version 12 renamed fields. That has tests of its own. */
export const VERSION = isWindows ? 10 : 11;
export const PROJECT = 'CMakePresets.json';
export const USER = 'CMakeUserPresets.json';

const processVariables = { PATH: process.env.PATH, OUTER: 'outer', FOLDER: 'sub' };
export const environment = Environment.of(processVariables, process.platform);

/** A project whose presets file has these configure presets, and `more` at its root. */
export function configuring(configurePresets, more = {}) {
  return { [PROJECT]: { version: VERSION, configurePresets, ...more } };
}

export function readFrom(sourceDirectory, options = {}, earlier = undefined) {
  return readPresets(
    {
      sourceDirectory,
      environment,
      allowComments: false,
      allowUnsupportedVersions: false,
      ...options,
    },
    earlier,
  );
}

/** Reads files that have no mistake. */
export async function open(files, options = {}) {
  const root = scratch(files);
  const { presets, problems } = await readFrom(root, options);
  assert.deepEqual(problems, []);
  return {
    root,
    presets,
    resolve: (kind, name) => presets.resolve(kind, name, options.environment ?? environment),
  };
}

/** Runs `cmake`, `ctest` or `cpack` of the current CMake. */
export function run(tool, args, cwd, env = processVariables) {
  const program = path.join(path.dirname(currentCMake), tool);
  const { status, stdout, stderr } = runToEnd(program, args, { cwd, env });
  return { status, output: (stdout + stderr).replaceAll('\r\n', '\n') };
}

/** The process's variables with a preset's on top. */
export function variablesWith(preset) {
  const set = [...preset.environment].filter(([, { value }]) => value !== undefined);
  return { ...processVariables, ...Object.fromEntries(set.map(([name, { value }]) => [name, value])) };
}

/** Names such as "a" for a configure preset and "build:a" for others, or `undefined` for a refusal. */
export function listedByCMake(root) {
  const { status, output } = run('cmake', ['--list-presets=all'], root);
  if (status !== 0) return undefined;
  return [...output.matchAll(/^Available (\w+) presets:\n\n((?: .*\n)+)/gm)].flatMap(([, kind, lines]) =>
    [...lines.matchAll(/^ {2}"(.*?)"/gm)].map(([, name]) => label({ kind, name })),
  );
}

export function listedByUs(presets) {
  return presetKinds.flatMap((kind) => presets.list(kind, environment).map(label));
}

function label({ kind, name }) {
  return kind === 'configure' ? name : `${kind}:${name}`;
}

/** "file: the text from the problem's place to the end of its line: message". */
function describeProblem(root, { file, line, column, message }) {
  const text = readFileSync(file, 'utf8').split('\n')[line - 1];
  return `${path.relative(root, file)}: ${text.slice(column - 1)}: ${message}`;
}

export const OUTSIDE = /will fail outside the editor/;

/**
 * Each row has a title, files, and either the names listed, or the one mistake that CMake refuses and the names
 * that are left. Whatever is left comes with a warning at the mistake.
 */
export function agreeWithCMake(rows) {
  for (const [title, files, expected, left] of rows) {
    it(title, async () => {
      const root = scratch(files);
      const { presets, problems } = await readFrom(root);
      const described = problems.map((problem) => describeProblem(root, problem));
      const isRefused = expected instanceof RegExp;
      assert.deepEqual(
        listedByCMake(root),
        isRefused ? undefined : expected,
        'CMake disagrees with the table',
      );
      const listed = listedByUs(presets);
      assert.deepEqual(listed, isRefused ? (left ?? []) : expected);
      if (!isRefused) return assert.deepEqual([described, presets.needsSpellingOut], [[], false]);

      assert.match(described[0], expected);
      const places = new Set(problems.map(({ file, line, column }) => `${file}:${line}:${column}`));
      assert.equal(places.size, 1, described.join('\n'));
      assert.ok(presets.needsSpellingOut || /newer than/.test(described[0]));
      const last = problems.at(-1);
      if (listed.length > 0) assert.deepEqual([last.severity, OUTSIDE.test(last.message)], ['warning', true]);
    });
  }
}
