// Plain JavaScript, because on a fresh clone nothing can run TypeScript yet.
import { installDependencies } from './setup/dependencies.mjs';
import { installWindowsTools } from './setup/windows.mjs';

installWindowsTools();
installDependencies();

await import('tsx');
await import('../test/runner/windows.ts');
