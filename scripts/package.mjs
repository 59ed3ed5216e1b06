// Builds the extension and writes cmake-workbench.vsix.
import path from 'node:path';
import { root } from './setup/command.mjs';
import { installDependencies } from './setup/dependencies.mjs';

installDependencies();
await import('./build.mjs');

const { createVSIX } = await import('@vscode/vsce');
await createVSIX({
  cwd: root,
  packagePath: path.join(root, 'cmake-workbench.vsix'),
  dependencies: false,
  // There is no public repository to point links at; the pages they name are in the package.
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
