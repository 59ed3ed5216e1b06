import { check } from '../documents/validation';
import { openSetting, UserError } from '../system/errors';
import type { SettingDefinition } from './definition';
import { settingDefinitions } from './definitions';

export type SettingKey = keyof typeof settingDefinitions;
export type SettingValue<K extends SettingKey> = (typeof settingDefinitions)[K]['default'];

/** Typed, checked access to the `cmake.*` settings of one folder at one moment. */
export class Settings {
  private readonly known = new Map<SettingKey, unknown>();

  constructor(
    /** The value of any setting as written, by its full name. */
    private readonly lookUp: (name: string) => unknown,
    private readonly warn: (message: string) => void,
  ) {}

  get<K extends SettingKey>(key: K): SettingValue<K> {
    if (!this.known.has(key)) this.known.set(key, this.read(key));
    return this.known.get(key) as SettingValue<K>;
  }

  /** Any setting, of any extension, for `${config:name}`. */
  written(name: string): unknown {
    const defaults = Object.entries(settingDefinitions);
    return this.lookUp(name) ?? defaults.find(([key]) => `cmake.${key}` === name)?.[1].default;
  }

  private read<K extends SettingKey>(key: K): SettingValue<K> {
    const definition = settingDefinitions[key] as SettingDefinition<SettingValue<K>>;
    const name = `cmake.${key}`;
    const written = this.lookUp(name);
    // Clearing a field in the Settings editor leaves an empty text behind.
    if (written === undefined || written === null || written === '') return definition.default;

    const checked = check(definition.schema, written);
    if (!checked.mistakes) return checked.value;
    const mistakes = checked.mistakes.map(({ path, complaint }) =>
      path.length > 0
        ? `"${path.join('.')}" in the setting ${name} ${complaint}.`
        : `The setting ${name} ${complaint}.`,
    );
    if (definition.strict) throw new UserError(mistakes.join(' '), openSetting(name));
    this.warn(`${mistakes.join(' ')} Its default is used.`);
    return definition.default;
  }
}
