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

const lines = (...all) => all.join('\n');

describe('The formatter leaves alone', () => {
  for (const [title, text] of [
    ['a space after control words only', lines('if (a)', '  set(b)', 'else ()', '  set(c)', 'endif ()')],
    [
      'a space before a condition only',
      lines('if (a)', 'elseif (b)', 'else()', 'endif()', 'macro(m)', 'endmacro()'),
    ],
    ['spaces inside parentheses', lines('set( a b )', 'f()', 'g( ( c ) )')],
    ['spaces on which the file is split', lines('set (a)', 'set(b)')],
    ['the width of its indentation', lines('if(a)', '    if(b)', '        f()', '    endif()', 'endif()')],
    ['its tabs', lines('if(a)', '\tf(b\t\tc', '\t  d)', 'endif()')],
    ['a table of commands', lines('check(a.h      HAVE_A)', 'check(longer.h HAVE_LONGER)')],
    ['a table across paragraphs', lines('option(A    "")', '', '# b', 'option(BB   "")')],
    ['a table of arguments', lines('f(', '  NAME    a', '', '  COMMAND b  # c', ')')],
    [
      'values aligned after a keyword',
      lines('f(t', '  SOURCES a.c', '          b.c', '  DEPENDS c', '          d)'),
    ],
    ['values below a keyword', lines('f(t', '    FILES', '        a', '    TO b', '    )')],
    ['a condition aligned in parts', lines('if((a AND b', '          STREQUAL c)', '   OR d)', 'endif()')],
    ['any margin that the lines share', lines('f(', '       a', '       b', ')')],
    ['code that is turned off', lines('if(a)', '#  f()', '  g(', '    b', '  # c', '    d)', 'endif()')],
    ['a long string at the margin', lines('if(a)', '  f(', '"b', 'c")', 'endif()')],
    ['a broken file', ' f( "a )\n  g( )'],
  ]) {
    it(title, () => assert.equal(format(text).text, text));
  }
});

describe('The formatter', () => {
  const usual = 'f(a)\n'.repeat(3);
  for (const [title, text, expected, options] of [
    ['indents blocks', ' if(a)\nf()\n  else()\n\t\tg()\n endif()', 'if(a)\n  f()\nelse()\n  g()\nendif()'],
    [
      'indents strays as the rest of the file',
      lines('if(a)', '    f()', ' g()', '    h()', 'i()', 'endif()'),
      lines('if(a)', '    f()', '    g()', '    h()', '    i()', 'endif()'),
    ],
    [
      'takes the width from arguments where no block shows it',
      lines('f(', '    a)', 'if(b)', 'g()', 'endif()'),
      lines('f(', '    a)', 'if(b)', '    g()', 'endif()'),
    ],
    ['takes no slip for a style', 'if(a)\n       f()\nendif()', 'if(a)\n  f()\nendif()'],
    ['takes out spaces that the file does not use', `${usual}f ( b )  `, `${usual}f(b)`],
    ['puts in spaces that the file uses', `${'f ( a )\n'.repeat(3)}f(b)`, `${'f ( a )\n'.repeat(3)}f ( b )`],
    ['closes gaps that align nothing', 'set(a     b   c)  # d\nset(e f)', 'set(a b c)  # d\nset(e f)'],
    ['hangs arguments', 'f(\na\n       b\n   )', 'f(\n  a\n  b\n)'],
    [
      'moves a stray to the others, not them to it',
      'set(\n a\n    b\n    c\n     d)',
      'set(\n    a\n    b\n    c\n    d)',
    ],
    ['puts a list in one column', 'set(a\n  b\n  c\n    d\n    e\n  f)', 'set(a\n  b\n  c\n  d\n  e\n  f)'],
    [
      'moves only the first line if the others fit',
      'if(a)\nset(b\n      c)\nendif()',
      'if(a)\n  set(b\n      c)\nendif()',
    ],
    ['moves a stray keyword to the one before', 'f(\n  A\n    b\nC\n    d)', 'f(\n  A\n    b\n  C\n    d)'],
    ['mends an alignment that is one off', 'message(a\n         b)', 'message(a\n        b)'],
    [
      'keeps alignment in a command that moves',
      `${usual}block()\nset (a b\n       c)\nendblock()`,
      `${usual}block()\n  set(a b\n        c)\nendblock()`,
    ],
    [
      'indents comments',
      'if(a)\n # a\n# b\nelse()\n# c\nendif()',
      'if(a)\n  # a\n# b\nelse()\n  # c\nendif()',
    ],
    ['keeps a comment together', ' f()  # a\n      # b', 'f()  # a\n     # b'],
    ['keeps strings', ' f("a \n  b"  [[ c \n]])', 'f("a \n  b" [[ c \n]])'],
    ['makes no make variable', `${usual}f($( a ))`, `${usual}f($( a ))`],
    ['keeps the mark and line ends', '\uFEFF f() \r\n \r\ng()\n', '\uFEFFf()\r\n\r\ng()\n'],
    [
      'uses tabs if asked',
      'if(a)\nf()\nendif()',
      'if(a)\n\tf()\nendif()',
      { insertSpaces: false, tabSize: 4 },
    ],
    ['keeps trailing blanks', ' f() \n ', 'f() \n ', { trimTrailingWhitespace: false }],
    ['adds a final newline', 'f()\r\ng() ', 'f()\r\ng()\r\n', { insertFinalNewline: true }],
    ['trims final newlines', 'f()\n\n \n', 'f()\n', { trimFinalNewlines: true }],
  ]) {
    it(title, () => assert.equal(format(text, options).text, expected));
  }
});

describe('Parser and formatter', () => {
  for (const [title, folder, atLeast] of [
    ["CMake's modules", path.join(currentCMake, '../../share/cmake-4.4/Modules'), 1000],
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
  const holdsFor = (texts, check = () => true) =>
    fc.assert(
      fc.property(texts, options, (text, chosen) => check(format(text, chosen).text)),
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

  it('mend any layout, and keep its tokens', () => {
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
    const args = fc.array(fc.tuple(word, gap), { maxLength: 8 }).map((pairs) => pairs.flat().join(''));
    const name = fc.constantFrom('set(', 'set (', 'f(', 'f( ', 'longer(');
    const call = fc.tuple(gap, name, args).map((parts) => `${parts.join('')})\n`);
    const calls = fc.array(call, { maxLength: 3 }).map((all) => all.join(''));
    holdsFor(
      fc.tuple(calls, calls, gap, calls).map(([a, b, c, d]) => `${a} if(x)\n${b}${c}else()\n${d}${c}endif()`),
      (text) => /^if/m.test(text),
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
