import path from 'node:path';
import type { CacheAssignment } from '../settings/cache-entries';
import { expand, expandAll, type Scope } from '../settings/expansion';
import { type Origin, settingOrigin } from '../settings/origin';
import type { Settings } from '../settings/settings';
import type { Generator } from './generator';

interface ConfigureArguments {
  /** Without `-G`, `-A` and `-T`, which CMake takes only once. */
  readonly args: readonly string[];
  readonly generator: Partial<Generator>;
  /** What the `-D` options among `args` set. */
  readonly assignments: readonly CacheAssignment[];
}

const generatorOptions: Record<string, keyof Generator> = { '-G': 'name', '-A': 'platform', '-T': 'toolset' };

/** `cmake.configureArgs`, followed by the scripts of `cmake.cacheInit`. */
export async function writtenConfigureArguments(
  settings: Settings,
  scope: Scope,
  sourceDirectory: string,
): Promise<ConfigureArguments> {
  const written = readConfigureArguments(
    await expandAll(settings.get('configureArgs'), scope),
    settingOrigin('configureArgs'),
  );
  const scripts = await expandAll([settings.get('cacheInit')].flat(), scope);
  return {
    ...written,
    args: [...written.args, ...scripts.flatMap((file) => ['-C', path.resolve(sourceDirectory, file)])],
  };
}

export async function writtenShell(settings: Settings, scope: Scope): Promise<string | undefined> {
  const shell = settings.get('shell');
  return shell === null ? undefined : expand(shell, scope);
}

/** Finds the options in hand-written arguments that compete with other settings. */
export function readConfigureArguments(written: readonly string[], origin: Origin): ConfigureArguments {
  const args: string[] = [];
  const generator: Record<string, string> = {};
  const assignments: CacheAssignment[] = [];

  const words = written.values();
  for (const word of words) {
    const option = word.slice(0, 2);
    const key = generatorOptions[option];
    if (!key && option !== '-D') {
      args.push(word);
      continue;
    }
    const value = word.length > 2 ? word.slice(2).trimStart() : (words.next().value ?? '');
    if (key) {
      generator[key] = value.replace(/^=/, '').replace(/^"(.*)"$/, '$1');
      continue;
    }
    args.push(`-D${value}`);
    const [, name, type = '', text = ''] = /^([^:=]+)(?::([^=]*))?=(.*)$/s.exec(value) ?? [];
    if (name) assignments.push({ name, value: { type, text }, origin });
  }
  return { args, generator, assignments };
}
