// Builds the package after npm has installed it from a clone or a git URL.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { npm, root } from './setup/command.mjs';

// With --global, npm prepares a git dependency without installing what that takes.
if (!existsSync(path.join(root, 'node_modules/esbuild'))) {
  npm(['ci', '--global=false', '--prefix=.', '--include=dev', '--ignore-scripts']);
}
await import('./build.mjs');
