import type { Environment, EnvironmentChanges } from '../system/environment';
import { looksSecret } from '../system/secrets';
import { expand, extendScope, lazy, type Scope } from './expansion';
import { type Origin, override, settingOrigin, type Traced, within } from './origin';
import type { Settings } from './settings';

/** The setting that holds each step's own variables. */
export const environmentSettings = {
  configure: 'configureEnvironment',
  build: 'buildEnvironment',
  test: 'testEnvironment',
  package: 'cpackEnvironment',
} as const;

export type EnvironmentSetting = (typeof environmentSettings)[keyof typeof environmentSettings];

export interface EnvironmentLayer {
  readonly origin: Origin;
  /** `null` unsets. */
  readonly variables: Readonly<Record<string, string | null>>;
}

export function settingLayer(settings: Settings, key: EnvironmentSetting | 'environment'): EnvironmentLayer {
  return { origin: settingOrigin(key), variables: settings.get(key) };
}

export interface TracedEnvironment {
  readonly variables: Environment;
  /** Only what some layer sets. `undefined` is an unset variable. */
  readonly changes: ReadonlyMap<string, Traced<string | undefined>>;
}

interface Assignment {
  readonly name: string;
  readonly origin: Origin;
  readonly value: () => Promise<string | undefined>;
}

const INHERITED: Origin = { label: 'the inherited environment', isImplicit: true };

/** Layers of variables, later winning. Each value is expanded on first use, and sees the layers below it. */
export class LayeredEnvironment {
  constructor(
    private readonly base: Environment,
    /** For export: what `${env:X}` gives in place of a value that comes from outside or is secret. */
    private readonly referenceTo?: (name: string) => string,
    private readonly assignments: readonly Assignment[] = [],
    /** The call of the setup script among the layers, with its path resolved. */
    readonly script?: string,
  ) {}

  /** Adds values that a person wrote, with `${…}` references. */
  withWritten({ origin, variables }: EnvironmentLayer, scope: Scope): LayeredEnvironment {
    const below = this.scope(scope);
    return this.with(
      Object.entries(variables).map(([name, text]) => ({
        name,
        origin: within(origin, name),
        value: lazy(`${name} in ${origin.label}`, async () =>
          text === null ? undefined : expand(text, below),
        ),
      })),
    );
  }

  /** Adds what a user's setup script has changed. */
  withScript(origin: Origin, call: string, changes: EnvironmentChanges): LayeredEnvironment {
    return this.withLiteral(origin, changes).with([], call);
  }

  /** Adds values that are final. */
  withLiteral(origin: Origin, changes: EnvironmentChanges): LayeredEnvironment {
    return this.with(
      [...changes].map(([name, value]) => ({ name, origin, value: () => Promise.resolve(value) })),
    );
  }

  /** `scope`, with `${env:…}` reading from these layers. */
  scope(scope: Scope): Scope {
    return extendScope(scope, { kinds: { env: async (name) => (await this.get(name)) ?? '' } });
  }

  async get(name: string): Promise<string | undefined> {
    const key = this.base.keyOf(name);
    const last = this.assignments.findLast((assignment) => this.base.keyOf(assignment.name) === key);
    const value = last ? await last.value() : this.base.get(name);
    return this.referenceTo && (!last || looksSecret(name, value ?? '')) ? this.referenceTo(name) : value;
  }

  /** Enough to find and probe programs, without expanding variables that may depend on the answer. */
  async forFindingPrograms(): Promise<Environment> {
    return this.base.with([
      ['PATH', await this.get('PATH')],
      ['PATHEXT', await this.get('PATHEXT')],
    ]);
  }

  async evaluate(): Promise<Environment> {
    return (await this.trace()).variables;
  }

  async trace(): Promise<TracedEnvironment> {
    const changes = new Map<string, Traced<string | undefined>>();
    const spellings = new Map<string, string>();
    for (const assignment of this.assignments) {
      const key = this.base.keyOf(assignment.name);
      const name = spellings.get(key) ?? assignment.name;
      spellings.set(key, name);
      const inherited = this.base.get(name);
      const earlier =
        changes.get(name) ??
        (inherited === undefined ? undefined : { value: inherited, origin: INHERITED, overridden: [] });
      changes.set(name, override(earlier, { value: await assignment.value(), origin: assignment.origin }));
    }
    return { changes, variables: this.base.with([...changes].map(([name, { value }]) => [name, value])) };
  }

  private with(assignments: readonly Assignment[], script = this.script): LayeredEnvironment {
    return new LayeredEnvironment(this.base, this.referenceTo, [...this.assignments, ...assignments], script);
  }
}
