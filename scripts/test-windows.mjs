// Plain JavaScript, because on a fresh clone nothing can run TypeScript yet.
import { installDebianPackages } from './setup/debian.mjs';
import { installDependencies } from './setup/dependencies.mjs';
import { installWindowsTools } from './setup/windows.mjs';

if (!installDebianPackages(['wine', 'wine64', 'clang', 'lld'])) {
  process.exit(1);
}
installDependencies();
installWindowsTools();

await import('tsx');
await import('../test/runner/windows.ts');
