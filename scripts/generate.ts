// Writes the files that derive from the declarations of commands, settings, kits and variants.
import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { derivedFiles } from './derived/files';

async function main() {
  for (const [file, text] of await derivedFiles()) {
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(file, text);
  }
}

void main();
