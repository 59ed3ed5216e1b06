import assert from 'node:assert/strict';
import { progressOf } from '../../../src/core/problems/build-steps';
import { stripColours } from '../../../src/core/problems/output-reader';

describe('progressOf', () => {
  for (const [lines, expected] of [
    [['[1/4] Building', '[3/4] Linking', 'a.c:1: warning: w'], 0.75],
    [['[ 42%] Building'], 0.42],
    [['[100%] Built target x'], 1],
    [['[ 25% 1/4 0.3s] Building'], 0.25],
    [['[0/0] Nothing'], 0],
    [['[9/4] Too far'], 1],
    [['[2024/01/02 10:00] log', 'see [1/2]'], undefined],
    [[], undefined],
  ]) {
    it(`${JSON.stringify(lines)} is ${expected}`, () => assert.equal(progressOf(lines), expected));
  }
});

describe('stripColours', () => {
  for (const [text, expected] of [
    ['plain [0m', 'plain [0m'],
    ['\x1b[01;35m\x1b[Kwarning\x1b[m\x1b(B', 'warning'],
    ['\x1b]8;;https://example.com\x07-Wall\x1b]8;;\x07', '-Wall'],
    ['\x1b]8;;https://example.com\x1b\\-Wall\x1b]8;;\x1b\\', '-Wall'],
  ]) {
    it(`${JSON.stringify(text)} is ${expected}`, () => assert.equal(stripColours(text), expected));
  }
});
