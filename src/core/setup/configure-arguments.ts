import type { CacheAssignment } from './cache-entries';
import type { Generator } from './generator';
import type { Origin } from './origin';

interface ConfigureArguments {
  /** Without `-G`, `-A` and `-T`, which CMake takes only once. */
  readonly args: readonly string[];
  readonly generator: Partial<Generator>;
  /** What the `-D` options among `args` set. */
  readonly assignments: readonly CacheAssignment[];
}

const generatorOptions: Record<string, keyof Generator> = { '-G': 'name', '-A': 'platform', '-T': 'toolset' };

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
