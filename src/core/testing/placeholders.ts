import { isObject } from '../documents/validation';
import type { Launch } from '../launch/launch';
import type { Environment } from '../system/environment';

const PLACEHOLDER = /\$\{cmake\.test(Program|Args|WorkingDirectory)\}/g;
const ARGS = '${cmake.testArgs}';
const ENVIRONMENT = '${cmake.testEnvironment}';

export function hasPlaceholders(configuration: object): boolean {
  return JSON.stringify(configuration).includes('${cmake.test');
}

/** Fills the `${cmake.test…}` placeholders of a launch configuration. A debugger has `inherited` without being told. */
export function fillPlaceholders<T extends object>(
  configuration: T,
  launch: Launch,
  inherited: Environment,
): T {
  const variables = launch.environment.changesFrom(inherited).filter(([, value]) => value !== undefined);
  const texts: Record<string, string> = {
    Program: launch.program,
    Args: launch.args.join(' '),
    WorkingDirectory: launch.cwd,
  };

  const fill = (value: unknown, key?: string): unknown => {
    if (value === ARGS) return launch.args;
    // Debuggers that call it "env" take an object.
    if (value === ENVIRONMENT)
      return key === 'env'
        ? Object.fromEntries(variables)
        : variables.map(([name, text]) => ({ name, value: text }));
    if (typeof value === 'string')
      return value.replace(PLACEHOLDER, (whole, name: string) => texts[name] ?? whole);
    if (Array.isArray(value))
      return value.flatMap((item) => (item === ARGS || item === ENVIRONMENT ? fill(item) : [fill(item)]));
    if (!isObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, fill(item, name)]));
  };
  return fill(configuration) as T;
}
