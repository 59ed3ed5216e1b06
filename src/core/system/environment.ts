import path from 'node:path';
import which from 'which';

/** Variables to set, in order. `undefined` unsets. */
export type EnvironmentChanges = Iterable<readonly [name: string, value: string | undefined]>;

/** An immutable set of environment variables. Names ignore case on Windows only. */
export class Environment {
  private constructor(
    readonly platform: NodeJS.Platform,
    private readonly variables: ReadonlyMap<string, readonly [name: string, value: string]>,
  ) {}

  static of(variables: Readonly<Record<string, string | undefined>>, platform: NodeJS.Platform): Environment {
    return new Environment(platform, new Map()).with(Object.entries(variables));
  }

  /** Equal for two names of the same variable. */
  keyOf(name: string): string {
    return this.platform === 'win32' ? name.toUpperCase() : name;
  }

  get(name: string): string | undefined {
    return this.variables.get(this.keyOf(name))?.[1];
  }

  with(changes: EnvironmentChanges): Environment {
    const variables = new Map(this.variables);
    for (const [name, value] of changes) {
      const key = this.keyOf(name);
      if (value === undefined) variables.delete(key);
      else variables.set(key, [variables.get(key)?.[0] ?? name, value]);
    }
    return new Environment(this.platform, variables);
  }

  /** What would turn `base` into this environment. */
  changesFrom(base: Environment): [string, string | undefined][] {
    const set = [...this.variables.values()].filter(([name, value]) => base.get(name) !== value);
    const unset = [...base.variables.values()].filter(([name]) => this.get(name) === undefined);
    return [
      ...set.map(([name, value]): [string, string] => [name, value]),
      ...unset.map(([name]): [string, undefined] => [name, undefined]),
    ];
  }

  entries(): Iterable<readonly [name: string, value: string]> {
    return this.variables.values();
  }

  toRecord(): Record<string, string> {
    return Object.fromEntries(this.entries());
  }
}

/** The folders of PATH, in order. */
export function searchPathOf(environment: Environment): string[] {
  return (environment.get('PATH') ?? '')
    .split(path.delimiter)
    .map((folder) => folder.replace(/^"(.*)"$/, '$1'))
    .filter((folder) => folder !== '');
}

/** Finds a program by name on the environment's PATH, then in `fallbackFolders`. A path is only checked. */
export async function findProgram(
  name: string,
  environment: Environment,
  fallbackFolders: readonly string[] = [],
): Promise<string | undefined> {
  const folders = [...searchPathOf(environment), ...fallbackFolders];
  // Given an empty path, `which` would search this process's PATH instead.
  if (folders.length === 0 && !path.isAbsolute(name)) return undefined;
  const found = await which(name, {
    nothrow: true,
    path: folders.join(path.delimiter),
    pathExt: environment.get('PATHEXT'),
  });
  return found === null ? undefined : path.resolve(found);
}
