import assert from 'node:assert/strict';
import path from 'node:path';
import fc from 'fast-check';
import { lcovOf } from '../../../src/core/coverage/file-coverage';
import { GcovTextParser, parseGcovJson } from '../../../src/core/coverage/gcov-output';
import { LcovParser } from '../../../src/core/testing/lcov';
import { seeded } from '../../support/core';

const file = path.resolve('/a b/ø.c');
const source = fc.oneof(
  fc.string(),
  fc.constantFrom(
    'Source:other.c',
    'branch  0 taken 1',
    'function f called 1 returned 0%',
    '  1:  0:Source:x',
  ),
);
const lines = fc.array(fc.record({ count: fc.nat(), source, taken: fc.array(fc.nat(), { maxLength: 3 }) }));

describe("gcov's output", () => {
  it('gives the same as text and as JSON, whatever the source says, and survives lcov', () => {
    const property = fc.property(lines, (all) => {
      const text = new GcovTextParser();
      text.read(`        -:    0:Source:${file}`);
      text.read('        -:    0:Graph:notes');
      for (const [index, { count, source: code, taken }] of all.entries()) {
        text.read(`${String(count || '#####').padStart(9)}:${String(index + 1).padStart(5)}:${code}`);
        taken.forEach((times, branch) =>
          text.read(`branch  ${branch} ${times ? `taken ${times}` : 'never executed'}`),
        );
      }
      const records = all.map(({ count, taken }, index) => ({
        line_number: index + 1,
        count,
        branches: taken.map((times) => ({ count: times })),
      }));
      const json = parseGcovJson(JSON.stringify({ files: [{ file, functions: [], lines: records }] }));
      assert.deepEqual(text.files.get('notes'), json.files);

      const lcov = new LcovParser('/');
      for (const line of lcovOf(json.files).split('\n')) lcov.read(line);
      assert.deepEqual([...lcov.files.values()], json.files);
    });
    fc.assert(property, seeded);
  });
});
