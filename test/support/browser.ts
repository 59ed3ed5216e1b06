import { cpSync } from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '../host/cleanup';
import { sampleProject } from '../host/tools';
import { openWindow } from '../host/window';
import { writeFiles } from './files';

const windows = [];
afterEach(async () => {
  for (const window of windows.splice(0)) await window.close();
});

/** Opens a window on a copy of the sample project, with `files` written over it. */
export async function openSample({ files = {}, copyOf = sampleProject, ...options } = {}) {
  const root = path.join(scratchFolder().path, 'hello world');
  if (copyOf) cpSync(copyOf, root, { recursive: true });
  writeFiles(root, files);
  const window = await openWindow({ folder: root, ...options });
  windows.push(window);
  return { window, root, build: path.join(root, 'build') };
}
