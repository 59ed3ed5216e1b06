#!/usr/bin/env node
// The executable that @vscode/test-electron starts in place of desktop VS Code.
import 'tsx';

await import('./headless-code.ts');
