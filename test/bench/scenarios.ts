// Runs inside the extension host. Each scenario has a new window, and returns samples by the name of the measure.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { Session } from 'node:inspector/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { stallDuring, timed } from './timing';

/** Lets the window finish what the last step left it to do, so that the next one is not charged for it. */
const SETTLE_MS = 2000;

const { scenario, extensionId, root, rounds, warnings, resultFile, profile } = JSON.parse(process.env.BENCH);
const build = path.join(root, 'build');
const command = (name, ...args) => vscode.commands.executeCommand(`cmake.${name}`, ...args);
const activate = () => vscode.extensions.getExtension(extensionId).activate();
const replyIndex = () =>
  readdirSync(path.join(build, '.cmake/api/v1/reply')).filter((name) => name.startsWith('index'));

async function bare(program, ...args) {
  const child = spawn(program, args, { cwd: build, stdio: 'ignore' });
  assert.deepEqual(await once(child, 'close'), [0, null]);
}

async function addFolder() {
  const added = new Promise((resolve) => vscode.workspace.onDidChangeWorkspaceFolders(resolve));
  vscode.workspace.updateWorkspaceFolders(1, 0, { uri: vscode.Uri.file(root) });
  await added;
}

async function watchingHost(work) {
  const stall = await stallDuring(work);
  return { stall: [stall], memory: [process.resourceUsage().maxRSS / 1024] };
}

/** What the work leaves to be done afterwards counts for its stall, but not for its time. */
async function sample(samples, name, work) {
  const stall = await stallDuring(async () => {
    (samples[name] ??= []).push(await timed(work));
    await sleep(SETTLE_MS);
  });
  (samples[`${name} stall`] ??= []).push(stall);
}

/** A window's own workspace state is not kept, so its kit is selected as part of opening. */
async function open() {
  await activate();
  await command('setKitByName', 'gcc', vscode.workspace.workspaceFolders[1]);
  assert.equal(await command('getLaunchTargetPath', { targetName: 'app' }), path.join(build, 'app'));
}

const pairs = {
  configure: [() => command('configure'), () => bare('cmake', build)],
  build: [() => command('build'), () => bare('cmake', '--build', build)],
  flood: [
    () => command('buildWithTarget', 'flood'),
    () => bare('cmake', '--build', build, '--target', 'flood'),
  ],
};

async function takeTurn(samples, name, label = name) {
  const [ours, theirs] = pairs[name];
  await sample(samples, `bare ${label}`, theirs);
  await sample(samples, label, async () => assert.equal(await ours(), 0));
}

function assertAllWarningsShow() {
  assert.equal(vscode.languages.getDiagnostics().flatMap(([, diagnostics]) => diagnostics).length, warnings);
}

async function takeTurns(names, prepare = async () => {}) {
  const samples = {};
  const host = await watchingHost(async () => {
    await activate();
    await addFolder();
    await prepare();
    await sleep(SETTLE_MS);
    for (const name of names) {
      for (let round = 0; round < rounds; round++) await takeTurn(samples, name);
    }
  });
  assertAllWarningsShow();
  return { ...samples, ...host };
}

async function firstFlood() {
  const samples = {};
  await takeTurn(samples, 'flood', 'first flood');
  assertAllWarningsShow();
  return samples;
}

const scenarios = {
  async activate() {
    const samples = {};
    await sample(samples, 'activation', activate);
    return samples;
  },

  idle: () =>
    watchingHost(async () => {
      await activate();
      await addFolder();
      await sleep(5 * SETTLE_MS);
    }),

  work: () =>
    takeTurns(Object.keys(pairs), async () => {
      await open();
      assert.equal(await command('build'), 0);
    }),

  flood: () => takeTurns(['flood']),

  async firstFlood() {
    const activation = await scenarios.activate();
    await addFolder();
    await sleep(SETTLE_MS);
    return { ...activation, ...(await firstFlood()) };
  },

  async reopen() {
    const before = replyIndex();
    await addFolder();
    const reopen = [await timed(open)];
    assert.deepEqual(replyIndex(), before, 'It ran a configure.');
    await sleep(SETTLE_MS);
    const discovery = {
      'bare discovery': [await timed(() => bare('ctest', '--show-only=json-v1'))],
      discovery: [await timed(() => command('refreshTests'))],
    };
    assert.equal(await command('build'), 0);
    await sleep(SETTLE_MS);
    return { reopen, ...discovery, ...(await firstFlood()) };
  },
};

export async function run() {
  await sleep(SETTLE_MS);
  const samples = await (profile ? profiled : (work) => work())(scenarios[scenario]);
  writeFileSync(resultFile, JSON.stringify(samples));
}

async function profiled(work) {
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.start');
  const result = await work();
  writeFileSync(
    `${profile}-${scenario}.cpuprofile`,
    JSON.stringify((await session.post('Profiler.stop')).profile),
  );
  return result;
}
