// Opens VS Code with the packaged extension: npm start [folder]
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { run } from './setup/command.mjs';
import { basicPackages, installDebianPackages } from './setup/debian.mjs';
import { installDependencies } from './setup/dependencies.mjs';
import { installHost } from './setup/host.mjs';

// npm runs scripts at the root, and remembers in INIT_CWD where the user was.
const folder = process.argv[2] && path.resolve(process.env.INIT_CWD ?? '.', process.argv[2]);
if (folder && !existsSync(folder)) {
  console.error(`There is no folder ${folder}`);
  process.exit(1);
}

// Goes on without them, since the user may have these tools from elsewhere.
installDebianPackages(basicPackages);
installDependencies();
run(process.execPath, ['scripts/package.mjs']);

await import('tsx/cjs');
const { findDesktop, openDesktop, openServer } = createRequire(import.meta.url)('./try-out.ts');
const desktop = findDesktop();
if (desktop) {
  openDesktop(desktop, folder);
} else {
  installHost();
  await openServer(folder);
}
