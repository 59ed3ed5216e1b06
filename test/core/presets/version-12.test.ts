import assert from 'node:assert/strict';
import path from 'node:path';
import { scratch } from '../../support/core';
import { configuring, listedByCMake, listedByUs, open, PROJECT, readFrom } from './support';

describe('presets: version 12', () => {
  it('has flags that each CMake knows and does not deprecate', async () => {
    const { resolve } = await open({
      ...configuring(
        [
          {
            name: 'a',
            inherits: 'old',
            warnings: { policy: false, installAbsoluteDestination: true },
            errors: { author: false, experimental: true },
          },
        ],
        { version: 12, include: ['old.json'] },
      ),
      'old.json': configuring([
        {
          name: 'old',
          warnings: { dev: true, uninitialized: true, unusedCli: false },
          errors: { dev: true },
          debug: { find: true },
        },
      ])[PROJECT],
    });
    const { args, olderArgs } = resolve('configure', 'a');
    assert.equal(
      args.join(' '),
      '-Wauthor -Wno-error=author -Werror=experimental -Winstall-absolute-destination -Wno-policy -Wuninitialized -Wno-unused-cli --debug-find',
    );
    assert.equal(olderArgs.join(' '), '-Wdev -Wno-error=dev --warn-uninitialized --no-warn-unused-cli');
  });

  it('takes ${fileDir} from the file that has it, except in the environment', async () => {
    const folders = async (version) => {
      const base = { name: 'base', cacheVariables: { N: '${fileDir}' }, environment: { N: '${fileDir}' } };
      const { root, resolve } = await open({
        ...configuring([{ name: 'a', inherits: 'base' }], { include: ['sub/base.json'] }),
        'sub/base.json': { version, configurePresets: [base] },
      });
      const { cache, environment } = resolve('configure', 'a');
      return [cache.get('N').value.text, environment.get('N').value].map((folder) =>
        path.relative(root, folder),
      );
    };
    assert.deepEqual(
      [await folders(10), await folders(12)],
      [
        ['', ''],
        ['sub', ''],
      ],
    );
  });

  const passing = {
    testPresets: [{ name: 't', configurePreset: 'a', execution: { testPassthroughArguments: ['x'] } }],
  };
  for (const [title, fields, more, message, listed] of [
    ['"dev" in it', { warnings: { dev: true } }, { version: 12 }, /"warnings.dev" is called "author"/, ['a']],
    ['"author" before it', { errors: { author: true } }, {}, /"errors.author" needs "version": 12/, ['a']],
    ['"unusedCli" as an error before it', { errors: { unusedCli: true } }, {}, /needs "version": 12/, ['a']],
    ['arguments for tests before it', {}, passing, /Arguments" needs "version": 12/, ['a', 'test:t']],
    [
      'a contradiction',
      { warnings: { policy: false }, errors: { policy: true } },
      { version: 12 },
      /"errors.policy" on/,
      [],
    ],
  ]) {
    it(`reports ${title}`, async () => {
      const root = scratch(configuring([{ name: 'a', ...fields }], more));
      assert.equal(listedByCMake(root), undefined, 'CMake accepts it');
      const { presets, problems } = await readFrom(root);
      assert.deepEqual([problems.length, listedByUs(presets)], [1, listed]);
      assert.match(problems[0].message, message);
    });
  }
});
