import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { derivedFiles } from '../../scripts/derived/files';
import { derivedManifest } from '../../scripts/derived/manifest';
import { settingDefinitions } from '../../src/core/settings/definitions';
import { repoRoot } from '../host/tools';

describe('declarations', () => {
  it('agree with the manifest, the schemas and the reference', async () => {
    for (const [file, text] of await derivedFiles()) {
      assert.ok(
        readFileSync(file, 'utf8') === text,
        `${path.relative(repoRoot, file)} is stale. Run: npm run generate`,
      );
    }
  });

  it('have no setting that is never read, unless it says so', () => {
    const files = readdirSync(path.join(repoRoot, 'src'), { recursive: true }).filter(
      (file) => file.endsWith('.ts') && !/settings.(definitions|.*-settings)\.ts$/.test(file),
    );
    const source = files.map((file) => readFileSync(path.join(repoRoot, 'src', file), 'utf8')).join('\n');
    const menus = JSON.stringify(derivedManifest().contributes.menus);
    const unread = Object.entries(settingDefinitions).filter(
      ([key, { description }]) =>
        !source.includes(`'${key}'`) &&
        !menus.includes(`config.cmake.${key}`) &&
        description !== 'Has no effect.',
    );
    assert.deepEqual(
      unread.map(([key]) => key),
      [],
    );
  });

  it('have valid defaults', () => {
    for (const [key, { schema, default: value }] of Object.entries(settingDefinitions))
      assert.ok(schema.safeParse(value).success, key);
  });
});
