import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseJsonDocument } from '../../../src/core/documents/json-document';
import { withPresetAdded } from '../../../src/core/presets/add-preset';
import { repoRoot } from '../../host/tools';
import { scratch, seeded } from '../../support/core';
import { runToEnd } from '../../support/programs';
import { worstCases } from './worst-files';

describe('the readers', () => {
  it('accept each worst case, or name what is wrong with it, within 256 MB', () => {
    const { status, stdout, stderr } = runToEnd(
      process.execPath,
      ['--max-old-space-size=256', '-r', 'tsx/cjs', require.resolve('./worst-files'), scratch()],
      { cwd: repoRoot },
    );
    assert.equal(status, 0, stdout + stderr);
    const said = new Map(
      stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    );
    for (const [title, [, expected]] of Object.entries(worstCases))
      assert.match(said.get(title), expected, `${title}: ${said.get(title)}`);
  }).timeout(180_000);
});

describe('JSON', () => {
  const asCMake = (text) => parseJsonDocument('f', text, { allowControlCharacters: true });

  it('has the value that JSON.parse gives', () =>
    fc.assert(
      fc.property(fc.json({ stringUnit: 'binary' }), (text) =>
        assert.deepEqual(parseJsonDocument('f', text).value, JSON.parse(text)),
      ),
      seeded,
    ));

  it('takes "__proto__" for a key like any other', () =>
    assert.deepEqual(Object.keys(asCMake('{"__proto__": {"version": 3}}').value), ['__proto__']));

  it('may have a raw line break in a text of a presets file, and keeps its places', () => {
    const document = asCMake('{"a": "one\r\n\\u00e9\ttwo\\\\", "b": [0, 1]}');
    assert.equal(document.value.a, 'one\r\né\ttwo\\');
    assert.deepEqual(document.locate(['b', 1]), { file: 'f', line: 2, column: 25 });
  });

  it('has a forgotten quote reported where it was forgotten', () =>
    assert.throws(() => asCMake('{"a": "one,\n"b": "two"}'), /f:1:7: This text has no closing quote/));

  it('is not edited while a text has a raw line break', () =>
    assert.throws(() => withPresetAdded('{"a": "\n"}', 'configure', { name: 'x' }), /line break/));
});
