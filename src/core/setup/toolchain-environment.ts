import { digestOf } from '../system/digest';

/** A digest of what selects a toolchain without showing in the cache entries that we pass. */
export function digestToolchainEnvironment(
  visualStudio: unknown,
  script: string | undefined,
  variable: (name: string) => string | undefined,
): string {
  return digestOf([visualStudio, script, ...['CC', 'CXX', 'FC'].map(variable)]);
}
