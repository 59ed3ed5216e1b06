import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseEntries } from '../../../src/core/cache-editor/cache-monitor';
import { CacheDraft, isOn, splitList } from '../../../src/core/cache-editor/draft';
import { seeded } from '../../support/core';

const textOf = (...pieces) => fc.array(fc.constantFrom(...pieces)).map((chosen) => chosen.join(''));

describe('cache entries', () => {
  for (const [text, items] of [
    ['', []],
    ['a;;b;', ['a', '', 'b', '']],
    ['a\\;b;c', ['a\\;b', 'c']],
    ['[a;b];c', ['[a;b]', 'c']],
  ]) {
    it(`split "${text}" as CMake does`, () => assert.deepEqual(splitList(text), items));
  }

  it('lose nothing when a list is split and joined', () => {
    const lists = textOf('a', ' ', ';', '\\', '[', ']');
    fc.assert(
      fc.property(lists, (text) => splitList(text).join(';') === text),
      seeded,
    );
  });

  it('are off for the false constants of CMake alone', () => {
    const off = ['', '0', 'off', 'No', 'n', 'FALSE', 'IGNORE', 'NOTFOUND', 'Z-NOTFOUND'];
    assert.deepEqual([...off, 'ON', '2', 'AUTO'].filter(isOn), ['ON', '2', 'AUTO']);
  });

  it('get their help and properties, with either line ending', () => {
    const lines = [
      '//Not for the entry below',
      '',
      '//One',
      '// line',
      '//\\nTwo',
      '"A:b":STRING=x',
      '# C:BOOL=ON',
      '"A:b-ADVANCED":INTERNAL=1',
      '"A:b-STRINGS":INTERNAL=x;y',
      '"A:b-MODIFIED":INTERNAL=ON',
    ];
    for (const end of ['\n', '\r\n']) {
      assert.deepEqual(parseEntries(lines.join(end)), [
        {
          name: 'A:b',
          type: 'STRING',
          text: 'x',
          help: 'One line\nTwo',
          isAdvanced: true,
          choices: ['x', 'y'],
        },
      ]);
    }
  });

  it('have distinct names, whatever the file holds', () => {
    const files = textOf('A', '"', ':', '=', "'", '//', '#', '\n', '\r', ' ', 'INTERNAL', '-STRINGS');
    const hasDistinctNames = (text) => {
      const names = parseEntries(text).map(({ name }) => name);
      return new Set(names).size === names.length;
    };
    fc.assert(fc.property(files, hasDistinctNames), seeded);
  });
});

describe('a draft of the cache', () => {
  const cacheOf = (...lines) => parseEntries(lines.join('\n'));
  const draftOf = (...lines) => {
    const draft = new CacheDraft();
    draft.rebase(cacheOf(...lines));
    return draft;
  };
  const shown = (draft) =>
    draft.rows().map(({ entry, change }) => `${entry.name}=${entry.text} ${change ?? ''}`.trim());

  it('has no edit once a value is back at what it was', () => {
    const draft = draftOf('A:STRING=1', 'B:BOOL=yes');
    for (const text of ['2', '1']) draft.set('A', text);
    for (const value of [false, true]) draft.setBoolean('B', value);
    draft.add('C', 'STRING', '');
    draft.remove('C');
    assert.deepEqual(draft.edits, []);
  });

  it('keeps the edits that a newer cache does not fulfil', () => {
    const draft = draftOf(...[...'ABCDE'].map((name) => `${name}:STRING=old`));
    for (const name of 'ABC') draft.set(name, 'mine');
    for (const name of 'DE') draft.remove(name);
    draft.rebase(cacheOf('A:STRING=theirs', 'B:STRING=mine', 'D:STRING=old', 'I:INTERNAL=1'));
    assert.deepEqual(shown(draft), ['A=mine changed', 'B=mine', 'C=mine added', 'D=old removed']);
    assert.equal(draft.edits.length, 3);
  });

  it('keeps what was typed while CMake ran', () => {
    const draft = draftOf('A:STRING=old', 'B:STRING=old');
    for (const name of 'AB') draft.set(name, 'sent');
    const sent = draft.edits;
    draft.set('B', 'later');
    draft.rebase(cacheOf('A:STRING=forced', 'B:STRING=sent'));
    draft.settle(sent);
    assert.deepEqual(shown(draft), ['A=forced', 'B=later changed']);
  });

  it('refuses names that are taken or that CMake cannot store', () => {
    const draft = draftOf('A:STRING=1', 'I:INTERNAL=1');
    const names = ['', 'A', 'I', 'a=b', 'a"b', '#a', 'A:b', 'a b*'];
    assert.deepEqual(
      names.filter((name) => !draft.objectionTo(name)),
      ['A:b', 'a b*'],
    );
  });
});
