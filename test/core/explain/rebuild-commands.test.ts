import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { latestRuns, readNinjaLog } from '../../../src/core/build-log/ninja-log';
import { hashOfCommand } from '../../../src/core/explain/rebuild/command-hash';
import { flagChanges } from '../../../src/core/explain/rebuild/flag-changes';
import { fullCommandOf, readEdgeVariables } from '../../../src/core/explain/rebuild/ninja-commands';
import { programPath, scratch, seeded } from '../../support/core';

describe('the commands of a rebuild', () => {
  it('are spelled and hashed as Ninja does it', async () => {
    const escape = (text) => text.replace(/[$ :]/g, '$$$&');
    const word = fc.string({ unit: fc.constantFrom(..."ab $:'ø=@-"), minLength: 1, maxLength: 40 });
    const edges = fc.sample(fc.tuple(word, word), { ...seeded, numRuns: 60 }).map(
      (
        [name, flags],
        index,
      ) => `build ${index}${escape(name)} | also${index}: ${index % 2 ? 'plain' : 'listed'} in | ./in
  FLAGS = ${escape(flags)}$top\n`,
    );
    const rules = `top = $$top
rule plain
  command = # $FLAGS \${out} $in
rule listed
  command = #
  rspfile = $out.rsp
  rspfile_content = $in_newline $FLAGS\n`;
    const root = scratch({
      in: '',
      'rules.ninja': rules,
      'build.ninja': `include rules.ninja\n${edges.join('')}`,
    });
    execFileSync(programPath('ninja'), ['-C', root]);

    const log = await readNinjaLog(root);
    const variables = [...(await readEdgeVariables(root, 'build.ninja', 'linux'))];
    assert.equal(variables.length, edges.length);
    for (const [name, variable] of variables)
      assert.equal(
        hashOfCommand(fullCommandOf(variable), log.version),
        latestRuns(log).get(name).commandHash,
        name,
      );
  });

  it('have the hashes that Ninja 1.13 has logged for them', () => {
    const logged = {
      3: '4a4c507b941edd94',
      6: '7d1bd973e2b64ea2',
      16: 'bcfdcb0848d9ee18',
      17: 'fe30d8c6a1610b6b',
      48: '192eefe8ddd4b875',
      49: 'b41fc4e7ba9b4467',
      96: 'f03dd08e8f5104e9',
      130: 'fffedc7ae6b0a7a9',
    };
    for (const [length, hash] of Object.entries(logged))
      assert.equal(hashOfCommand('#abcdefghijklmnopqrstuvwxyz'.repeat(5).slice(0, Number(length)), 7), hash);
  });

  it('differ by flags, and two that set the same thing are one change', () => {
    const old = 'cc -O2 -DA=1 -DB -isystem /old -g -c a.c';
    assert.deepEqual(flagChanges(old, 'cc -Os -DA="x y" -isystem /new -g -c a.c', 'linux'), [
      { old: '-O2', new: '-Os' },
      { old: '-DA=1', new: '-DA=x y' },
      { new: '-isystem /new' },
      { old: '-DB' },
      { old: '-isystem /old' },
    ]);
    assert.deepEqual(flagChanges('cl /MDd /std:c++17', 'cl /MT /std:c++20', 'win32'), [
      { old: '/MDd', new: '/MT' },
      { old: '/std:c++17', new: '/std:c++20' },
    ]);
  });
});
