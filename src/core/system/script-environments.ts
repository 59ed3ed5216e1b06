import { SharedRun } from './async';
import { digestOf } from './digest';
import type { Environment, EnvironmentChanges } from './environment';
import { stampOf } from './files';
import { environmentAfter, type ScriptCall, type ScriptContext } from './setup-script';

type Memory = Map<string, SharedRun<EnvironmentChanges>>;

/** Remembers what setup scripts do to the environment, so that a build does not wait for them again. */
export class ScriptEnvironments {
  private readonly scripts: Memory = new Map();
  private readonly toolchains: Memory = new Map();

  /** A user's script, which runs again once it was edited. */
  async ofScript(call: ScriptCall, base: Environment, context: ScriptContext): Promise<EnvironmentChanges> {
    const key = [call.text, call.file && (await stampOf(call.file))];
    return remember(this.scripts, key, base, context, () => Promise.resolve(call));
  }

  /** The script of an installed toolchain, which is slow to find and to run, and rarely changes. */
  ofToolchain(
    key: unknown,
    base: Environment,
    context: ScriptContext,
    findCall: () => Promise<ScriptCall>,
  ): Promise<EnvironmentChanges> {
    return remember(this.toolchains, key, base, context, findCall);
  }

  /** A script may read other files, and we cannot know which. */
  forget(which: 'scripts' | 'all'): void {
    this.scripts.clear();
    if (which === 'all') this.toolchains.clear();
  }
}

async function remember(
  memory: Memory,
  key: unknown,
  base: Environment,
  context: ScriptContext,
  findCall: () => Promise<ScriptCall>,
): Promise<EnvironmentChanges> {
  const digest = digestOf([key, base.toRecord(), context.cwd]);
  const run =
    memory.get(digest) ??
    new SharedRun(async (signal) =>
      (await environmentAfter(await findCall(), base, { ...context, signal })).changesFrom(base),
    );
  memory.set(digest, run);
  try {
    return await run.join(context.signal);
  } finally {
    if (run.hasFailed && memory.get(digest) === run) memory.delete(digest);
  }
}
