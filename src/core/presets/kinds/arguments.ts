type Value = string | number | undefined;

/** `--flag`, if it is wanted. */
export function flag(name: string, isWanted: boolean | undefined): string[] {
  return isWanted ? [name] : [];
}

/** One of two flags, or neither for a field that is not set. */
export function either(on: string, off: string, isOn: boolean | undefined): string[] {
  return isOn === undefined ? [] : [isOn ? on : off];
}

/** `--option value`, unless the value is empty. */
export function option(name: string, value: Value): string[] {
  return value === undefined || value === '' ? [] : [name, String(value)];
}

/** `--option=value`, unless the value is empty. */
export function joinedOption(name: string, value: Value): string[] {
  return value === undefined || value === '' ? [] : [`${name}=${value}`];
}

/** In presets, an empty text means the same as none. */
export function unlessEmpty(text: string | undefined): string | undefined {
  return text === '' ? undefined : text;
}
