import { digestOf } from './digest';
import type { Environment, EnvironmentChanges } from './environment';
import { stampOf } from './files';
import { environmentAfter, type ScriptCall, type ScriptContext } from './setup-script';

/** Remembers what setup scripts do to the environment, so that a build does not wait for them again. */
export class ScriptEnvironments {
  private readonly scripts = new Map<string, EnvironmentChanges>();
  private readonly toolchains = new Map<string, EnvironmentChanges>();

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
  forgetScripts(): void {
    this.scripts.clear();
  }

  forgetAll(): void {
    this.scripts.clear();
    this.toolchains.clear();
  }
}

async function remember(
  memory: Map<string, EnvironmentChanges>,
  key: unknown,
  base: Environment,
  context: ScriptContext,
  findCall: () => Promise<ScriptCall>,
): Promise<EnvironmentChanges> {
  const digest = digestOf([key, base.toRecord()]);
  const changes =
    memory.get(digest) ?? (await environmentAfter(await findCall(), base, context)).changesFrom(base);
  memory.set(digest, changes);
  return changes;
}
