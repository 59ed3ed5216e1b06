import { KnownTests } from '../../../src/core/testing/known-tests';
import { TestRun } from '../../../src/core/testing/test-run';
import { openProject } from '../../support/core';

export const named =
  (...names) =>
  (test) =>
    names.includes(test.name);

export const everything = () => true;

/** A project with `body` in its CMakeLists.txt. `results` has what was reported, by test name. */
export function openTests(body, { language = 'NONE', files = {}, ...options } = {}) {
  const lists = `cmake_minimum_required(VERSION 3.22)\nproject(Tested ${language})\nenable_testing()\n${body}\n`;
  const opened = openProject({ ...options, files: { 'CMakeLists.txt': lists, ...files } });
  const known = new KnownTests(opened.project);
  const results = new Map();
  const ended = [];
  const newRun = (signal) => {
    results.clear();
    ended.length = 0;
    const listener = {
      enqueued() {},
      started() {},
      ended(test, result) {
        results.set(test.name, result);
        ended.push([test.name, result.outcome]);
      },
    };
    return new TestRun(known, listener, { signal });
  };
  return { ...opened, known, newRun, results, ended };
}

export const testCase = (name, number = 1, properties = {}) => ({
  id: `${number}:${name}`,
  name,
  number,
  command: ['/bin/true'],
  workingDirectory: '/',
  properties: new Map(Object.entries(properties)),
});
