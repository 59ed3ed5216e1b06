import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Secrets } from '../../../src/core/system/secrets';
import { layOut, linkTo, plainText, styled, tableLines } from '../../../src/core/system/styled-text';
import { alignColumns } from '../../../src/core/system/text';
import { seeded } from '../../support/core';

const TOKEN = 'tok-1234567890';

function laidOut(lines) {
  const secrets = new Secrets();
  secrets.learn([['TOKEN', TOKEN]]);
  const { text, spans } = layOut(lines, (part) => secrets.mask(part));
  return { text, marked: spans.map(({ offset, text: { length } }) => text.slice(offset, offset + length)) };
}

describe('styled text', () => {
  it('colours and links keep their places after a masked secret and a Windows line end', () => {
    const lines = [
      [styled('value', TOKEN), ' a\r\nb ', linkTo({ file: '/f', line: 2 })],
      [styled('name', 'N')],
    ];
    assert.deepEqual(laidOut(lines), {
      text: '******** a\nb /f:2:1\nN\n',
      marked: ['********', '/f:2:1', 'N'],
    });
  });

  it('a secret is masked wherever spans cut it', () => {
    const line = `a ${TOKEN} b`;
    for (let cut = 0; cut < line.length; cut++)
      assert.equal(laidOut([[styled('name', line.slice(0, cut)), line.slice(cut)]]).text, 'a ******** b\n');
  });

  it('a table reads as one of plain text does', () => {
    const rows = fc.array(fc.array(fc.stringMatching(/^\w{1,9}$/), { maxLength: 5 }));
    fc.assert(
      fc.property(rows, (cells) => assert.deepEqual(tableLines(cells).map(plainText), alignColumns(cells))),
      seeded,
    );
  });
});
