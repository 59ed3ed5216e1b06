import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** A C project with one program. */
export const helloProject = {
  'CMakeLists.txt': 'cmake_minimum_required(VERSION 3.14)\nproject(Hello C)\nadd_executable(hello main.c)\n',
  'main.c': 'int main(void) { return 0; }\n',
};

/** A project without a language, which configures in a few milliseconds. */
export const bareProject = (body = '') => ({
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.14)\nproject(Bare NONE)\n${body}\n`,
});

/** Objects are written as JSON, and a text that starts with "#!" is made executable. */
export function writeFiles(root, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.resolve(root, name);
    const data =
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 2);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, data, { mode: String(data).startsWith('#!') ? 0o755 : 0o644 });
  }
}

/** The real CMakeCache.txt, read without the product's own parser. */
export function cacheIn(buildDirectory) {
  const text = readFileSync(path.join(buildDirectory, 'CMakeCache.txt'), 'utf8');
  return Object.fromEntries(
    [...text.matchAll(/^([\w-]+):\w+=(.*)$/gm)].map(([, name, value]) => [name, value]),
  );
}

/** Repeats a check until it passes, and fails as it does once patience runs out. */
export async function eventually(check, patienceMs = 30_000) {
  for (const deadline = Date.now() + patienceMs; ; await sleep(25)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export function isAlive(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch {
    return false;
  }
}

/** Waits for a script to write its process id. */
export function pidIn(file) {
  return eventually(() => {
    const pid = Number(readFileSync(file, 'utf8'));
    assert.ok(pid > 0);
    return pid;
  });
}

/** Waits until file times, which are coarser than the clock, have moved on. */
export const nextFileTime = () => sleep(20);

/** Its build stops in the middle, while `hold` exists. Two at once would fail it. */
export const gatedProject = {
  ...helloProject,
  'CMakeLists.txt': `${helloProject['CMakeLists.txt']}
    add_custom_target(gate ALL COMMAND sh \${CMAKE_SOURCE_DIR}/gate.sh WORKING_DIRECTORY \${CMAKE_SOURCE_DIR})
    add_dependencies(gate hello)`,
  'gate.sh':
    'mkdir inside || exit 9; echo $$ > pid.tmp; mv pid.tmp pid; while [ -e hold ]; do sleep 0.05; done; rmdir inside',
  hold: '',
};
