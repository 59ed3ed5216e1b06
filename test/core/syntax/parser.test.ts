import assert from 'node:assert/strict';
import path from 'node:path';
import { parseListFile } from '../../../src/core/syntax/parser';
import { currentCMake } from '../../host/tools';
import { scratch } from '../../support/core';
import { runToEnd } from '../../support/programs';

/** Each row is a text and what `view` should make of its tree. */
function table(title, view, rows) {
  describe(title, () => {
    for (const [text, expected] of rows) {
      const slice = ({ start, end }) => text.slice(start, end);
      it(JSON.stringify(text), () => assert.deepEqual(view(parseListFile(text), slice), expected));
    }
  });
}

function cmakeAccepts(text) {
  const script = path.join(scratch({ 'a.cmake': `function(f)\nendfunction()\n${text}` }), 'a.cmake');
  return runToEnd(currentCMake, ['-P', script]).status === 0;
}

describe('The parser', () => {
  const valid = [
    ['f()', []],
    ['f (a "b c" [=[d]]e]=])', ['a', 'b c', 'd]]e']],
    ['f(a (b) c)', ['a', '(', 'b', ')', 'c']],
    ['f(a\\ b \\(c\\) \\#d "e\\"f")', ['a\\ b', '\\(c\\)', '\\#d', 'e\\"f']],
    ['f(-Da="b c"d $(MAKE) x"$(Y) z")', ['-Da="b c"d', '$(MAKE)', 'x"$(Y) z"']],
    ['f(a"b(c" "d"e)', ['a', 'b(c', 'd', 'e']],
    ['f(a#b)\n c #[[ ) ]] d)', ['a', 'c', 'd']],
    ['f([ [= a[[b]] =)', ['[', '[=', 'a[[b]]', '=']],
    ['f("a\\\nb" "c\nd"e)', ['a\\\nb', 'c\nd', 'e']],
    ['f(a\r\n  g(b)\r\n) #[[c]] # d\r\n', ['a', 'g', '(', 'b', ')']],
  ];
  table('reads arguments', (file) => [...file.problems, ...file.commands[0].args.map(({ text }) => text)], [
    ...valid,
    ['\uFEFFf(a)', ['a']],
    ['@PACKAGE_INIT@\nf(a)', ['a']],
  ]);

  table(
    'finds references',
    (file, slice) => file.commands[0].args[0].references.map((it) => [it.kind, slice(it.nameSpan), it.name]),
    [
      [
        'f("$ENV{a}/$CACHE{b}")',
        [
          ['env', 'a', 'a'],
          ['cache', 'b', 'b'],
        ],
      ],
      [
        'f(${a_${b}})',
        [
          ['variable', 'a_${b}', undefined],
          ['variable', 'b', 'b'],
        ],
      ],
      ['f(\\${a}})', []],
      ['f([[${a}]])', []],
    ],
  );

  table(
    'pairs blocks',
    (file) =>
      file.blocks.map((it) => [it.opener.id, it.branches.length, it.closer?.id, it.parent?.opener.id]),
    [
      [
        'IF(a)\nelseif(b)\nblock()\nendblock()\nelse()\nEndIf()',
        [
          ['if', 2, 'endif', undefined],
          ['block', 0, 'endblock', 'if'],
        ],
      ],
      [
        'macro(m)\nwhile(a)\nendmacro()',
        [
          ['macro', 0, 'endmacro', undefined],
          ['while', 0, undefined, 'macro'],
        ],
      ],
    ],
  );

  const invalid = [
    ['f(a', ['f(']],
    ['f("a)\nf("b")\nf("c")', ['"']],
    ['f([=[a]])', ['[=[']],
    ['#[[ a', ['#[[']],
    ['f\n', ['f']],
    ['f())', [')']],
    ['"a" b # c', ['"a" b']],
    ['f() f()', ['f']],
    ['#[[a]] f()', ['f']],
    ['f([[a]]b)', ['b']],
    ['f("a"[[b]])', ['[[b]]']],
    ['f(a \\\n b)', ['\\']],
    ['f("\\d")', ['\\d']],
    ['f(${a)', ['${']],
    ['if(a)', ['if']],
    ['endforeach()', ['endforeach']],
    ['if(a)\nelse()\nelseif(b)\nendif()', ['elseif']],
    ['if(1)\nforeach(a b)\nelse()\nendif()', ['foreach']],
  ];
  table('marks problems', (file, slice) => file.problems.map(slice), invalid);

  it('agrees with CMake on which of those are valid', () => {
    assert.deepEqual(
      valid.filter(([text]) => !cmakeAccepts(text)),
      [],
    );
    assert.deepEqual(
      invalid.filter(([text]) => cmakeAccepts(text)),
      [],
    );
  });

  table('recovers', (file, slice) => file.commands.map((it) => [slice(it), it.isClosed]), [
    [
      'f(a\n  b\ng(c)',
      [
        ['f(a\n  b', false],
        ['g(c)', true],
      ],
    ],
    [
      'f(\ng(\nh()',
      [
        ['f(', false],
        ['g(', false],
        ['h()', true],
      ],
    ],
    [
      'if(a\n  AND (b)\nendif()',
      [
        ['if(a\n  AND (b)', false],
        ['endif()', true],
      ],
    ],
    [
      'f("a\nb")\ng("c\nh("d")',
      [
        ['f("a\nb")', true],
        ['g("c', false],
        ['h("d")', true],
      ],
    ],
    ['add_\ng()', [['g()', true]]],
  ]);
});
