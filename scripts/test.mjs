// Plain JavaScript, because on a fresh clone nothing can run TypeScript yet.
import './setup.mjs';
import { installWindowsTools } from './setup/windows.mjs';

if (['windows', 'all'].includes(process.argv[2])) installWindowsTools();

await import('tsx');
await import('../test/run.ts');
