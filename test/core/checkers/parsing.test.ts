import assert from 'node:assert/strict';
import path from 'node:path';
import fc from 'fast-check';
import { OwnCode } from '../../../src/core/checkers/own-code';
import { parseSanitizerOutput } from '../../../src/core/checkers/sanitizer-output';
import { parseValgrindOutput } from '../../../src/core/checkers/valgrind-output';
import { scratch, seeded } from '../../support/core';

const only = (file) => (name) => (name === file ? file : undefined);

describe("a sanitizer's output", () => {
  for (const [header, kind, message] of [
    [
      '==1==ERROR: AddressSanitizer: attempting double-free on 0x602000000010 in thread T0:',
      'double-free',
      'attempting double-free',
    ],
    [
      '==1==ERROR: AddressSanitizer: SEGV on unknown address 0x000000000000 (pc 0x55d0c8 bp 0x7ffd sp 0x7ffd T0)',
      'SEGV',
      'SEGV on unknown address',
    ],
    [
      '==1==ERROR: AddressSanitizer: stack-overflow on address 0x7ffe12345678 (pc 0x1 bp 0x2 sp 0x3 T0)',
      'stack-overflow',
      'stack-overflow',
    ],
    [
      'WARNING: ThreadSanitizer: lock-order-inversion (potential deadlock) (pid=7)',
      'lock-order-inversion',
      'lock-order-inversion (potential deadlock)',
    ],
    [
      'Indirect leak of 8 byte(s) in 1 object(s) allocated from:',
      'memory-leak',
      'Memory leak of 8 bytes, allocated here',
    ],
  ]) {
    it(`tells of ${kind}`, () => {
      const reports = parseSanitizerOutput([header], () => undefined);
      assert.deepEqual(
        reports.map((report) => [report.kind, report.message]),
        [[kind, message]],
      );
    });
  }

  it('has frames whose names and paths may hold spaces and brackets', () => {
    const names = fc.constantFrom('main', 'operator new(unsigned long)', 'a::b<int, char const*>(int) const');
    const files = fc.stringMatching(/^(\/|\.\.\/|C:\\)[a-zø ()+-]{1,12}\.c$/u);
    const endings = fc.constantFrom('', ' (app+0x12)', ' (my app (2)+0x12) (BuildId: 0f)');
    fc.assert(
      fc.property(names, files, endings, fc.constantFrom('', '0x1f in '), (name, file, ending, address) => {
        const lines = [
          'WARNING: ThreadSanitizer: data race (pid=1)',
          `    #0 ${address}${name} ${file}:3:5${ending}`,
        ];
        const [{ stacks }] = parseSanitizerOutput(lines, only(file));
        assert.deepEqual(stacks[0].frames, [{ name, location: { file, line: 3, column: 5 } }]);
      }),
      seeded,
    );
  });
});

describe("Valgrind's XML", () => {
  const error = `<error><kind>InvalidRead</kind><what>Invalid read</what><stack><frame><fn>f&lt;int&gt;</fn>
    <dir>/a</dir><file>b.c</file><line>4</line></frame></stack></error>`;
  const xml = `<valgrindoutput><args><argv><exe>app</exe><arg>\x01</arg></argv></args>${error}${error}</valgrindoutput>`;

  it('gives the errors that are complete, wherever it breaks off', () => {
    const file = path.join('/a', 'b.c');
    fc.assert(
      fc.property(fc.nat(xml.length), (length) => {
        const text = xml.slice(0, length);
        const frames = parseValgrindOutput(text, only(file)).reports.map(({ stacks }) => stacks[0].frames[0]);
        const frame = { name: 'f<int>', location: { file, line: 4 } };
        assert.deepEqual(frames, Array(text.split('</error>').length - 1).fill(frame));
      }),
      seeded,
    );
  });
});

describe("the user's code", () => {
  it('is not that of the system, of a download or of a test framework', () => {
    const inner = [
      'build/_deps/x-src/x.c',
      'vendor/gtest/gtest-printers.cc',
      'doctest.h',
      'tests/gtest/mine.cc',
    ];
    const root = scratch(Object.fromEntries(inner.map((name) => [name, ''])));
    const code = new OwnCode(
      { sourceDirectory: root, buildDirectory: path.join(root, 'build'), cache: new Map() },
      root,
    );
    const frames = ['/usr/include/stdio.h', ...inner.map((name) => `../${name}`)].map((name) => ({
      name,
      location: { file: code.findFile(name), line: 1 },
    }));
    assert.equal(code.firstIn(frames).location.file, path.join(root, 'tests/gtest/mine.cc'));
  });
});
