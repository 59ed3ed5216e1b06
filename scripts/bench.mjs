// Plain JavaScript, because on a fresh clone nothing can run TypeScript yet.
import './setup.mjs';

await import('tsx');
await import('../test/bench/run.ts');
