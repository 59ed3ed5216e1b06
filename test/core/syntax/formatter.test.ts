import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { formatListFile } from '../../../src/core/syntax/formatter';
import { parseListFile } from '../../../src/core/syntax/parser';
import { currentCMake } from '../../host/tools';
import { seeded } from '../../support/core';
import { applyEdits } from './edits';

function tokensOf({ text, commands, comments }) {
  return [
    commands.map(({ name, args }) => [name, ...args.map(({ start, end }) => text.slice(start, end))]),
    comments.map(({ start, end }) => text.slice(start, end)),
  ];
}

/** Formats, and checks what must hold for every text. */
function format(text, more = {}) {
  const options = { tabSize: 2, insertSpaces: true, ...more };
  const before = parseListFile(text);
  const after = parseListFile(applyEdits(text, formatListFile(before, options)));
  assert.deepEqual(tokensOf(after), tokensOf(before));
  assert.deepEqual(after.problems, before.problems);
  assert.deepEqual(formatListFile(after, options), []);
  return after;
}

describe('The formatter', () => {
  for (const [title, text, expected, options] of [
    ['indents blocks', ' if(a)\nf()\n  else()\n\t\tg()\n endif()', 'if(a)\n  f()\nelse()\n  g()\nendif()'],
    ['mends spacing', 'if ( a   AND ( b\tOR c ) )  \nendif ( )', 'if(a AND (b OR c))\nendif()'],
    ['hangs arguments', 'f(\na\n       b\n   )', 'f(\n  a\n  b\n)'],
    [
      'keeps values below their keyword',
      'f(t\n    FILES\n        a\n    TO b)',
      'f(t\n  FILES\n    a\n  TO b)',
    ],
    [
      'keeps alignment',
      'block()\nset (a b\n       c)\nendblock()',
      'block()\n  set(a b\n        c)\nendblock()',
    ],
    [
      'indents comments',
      'if(a)\n # a\n# b\nelse()\n# c\nendif()',
      'if(a)\n  # a\n# b\nelse()\n  # c\nendif()',
    ],
    ['keeps a comment together', ' f()  # a\n      # b', 'f()  # a\n     # b'],
    ['keeps strings', 'f( "a \n  b"  [[ c \n]] )', 'f("a \n  b" [[ c \n]])'],
    ['makes no make variable', 'f($( a ))', 'f($( a ))'],
    ['keeps the mark and line ends', '\uFEFF f() \r\n \r\ng()\n', '\uFEFFf()\r\n\r\ng()\n'],
    ['uses tabs', 'if(a)\n  f()\nendif()', 'if(a)\n\tf()\nendif()', { insertSpaces: false, tabSize: 4 }],
    ['keeps trailing blanks', ' f() \n ', 'f() \n ', { trimTrailingWhitespace: false }],
    ['adds a final newline', 'f()\r\ng() ', 'f()\r\ng()\r\n', { insertFinalNewline: true }],
    ['trims final newlines', 'f()\n\n \n', 'f()\n', { trimFinalNewlines: true }],
    ['leaves a broken file alone', ' f( "a )\n  g( )', ' f( "a )\n  g( )'],
  ]) {
    it(title, () => assert.equal(format(text, options).text, expected));
  }
});

describe('Parser and formatter', () => {
  for (const [title, folder, atLeast] of [
    ["CMake's modules", path.join(currentCMake, '../../share/cmake-4.3/Modules'), 1000],
    ['googletest', '/usr/src/googletest', 4],
  ]) {
    it(`find no problem and change no token in ${title}`, () => {
      const names = readdirSync(folder, { recursive: true }).filter((name) =>
        /(\.cmake|CMakeLists\.txt)$/.test(name),
      );
      assert.ok(names.length >= atLeast);
      for (const name of names) {
        const { text, problems } = format(readFileSync(path.join(folder, name), 'utf8'));
        assert.deepEqual(
          problems.map(({ start, message }) => [name, message, text.slice(start, start + 40)]),
          [],
        );
      }
    });
  }

  const options = fc.record({
    tabSize: fc.integer({ min: 0, max: 8 }),
    insertSpaces: fc.boolean(),
    trimTrailingWhitespace: fc.boolean(),
    insertFinalNewline: fc.boolean(),
    trimFinalNewlines: fc.boolean(),
  });
  const joined = (part) => fc.array(part, { size: 'medium', maxLength: 30 }).map((parts) => parts.join(''));
  const holdsFor = (texts) =>
    fc.assert(
      fc.property(texts, options, (text, chosen) => void format(text, chosen)),
      { ...seeded, numRuns: 2000 },
    );

  it('survive any text', () => {
    const pieces = [
      ...'()[]=#"\\${} \t\n\0\uFEFFa',
      '\r\n',
      'f(',
      'if(',
      'else()',
      'endif()',
      '[[',
      ']]',
      '${',
      '😀',
    ];
    holdsFor(fc.oneof(joined(fc.constantFrom(...pieces)), fc.string({ unit: 'binary' })));
  });

  it('keep the tokens of any layout', () => {
    const gap = fc.constantFrom(
      ' ',
      '   ',
      '\t',
      '\n',
      '\n  ',
      '\n   ',
      ' \r\n\t',
      '\n     ',
      ' # c\n',
      '\n  # d\n',
    );
    const word = fc.constantFrom(
      'a',
      'KEY',
      '"b\n c"',
      '[[d]]',
      '( e )',
      '(\n)',
      '$( f )',
      '-g="h i"',
      '#[[j]]',
    );
    const args = joined(fc.tuple(word, gap).map((pair) => pair.join('')));
    const call = fc.tuple(gap, args).map(([before, inside]) => `${before}set (${inside})\n`);
    holdsFor(
      fc.tuple(call, call, gap, call).map(([a, b, c, d]) => `${a}if(x)\n${b}${c}else()\n${d}${c}endif()`),
    );
  });

  // Work that grew with the square of these, or a recursion, would not end within the test's time or stack.
  for (const piece of ['(', 'f(\n', 'if(a)\n', 'else()\n', '${', '[=', 'a"', '"\n', '$(', ' ', '\\']) {
    it(`cope with ${JSON.stringify(piece)} 50,000 times`, () => {
      const run = piece.repeat(50_000);
      for (const text of [run, `f(${run})`])
        formatListFile(parseListFile(text), { tabSize: 2, insertSpaces: true });
    });
  }

  it('cope with deep blocks', () => void format('if(a)\n'.repeat(10_000) + 'endif()\n'.repeat(10_000)));
});
