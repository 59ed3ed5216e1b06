// The command lines of presets: with `--preset` where CMake can be left to it, and spelled out where not.
import type { BuildPreset, ConfigurePreset } from '../presets/preset';
import { defineArgument } from '../settings/cache-entries';
import type { Generator } from './generator';

/** With `strategy: external`, architecture and toolset are for the environment, not for CMake. */
export function generatorOfPreset({ generator, architecture, toolset }: ConfigurePreset): Partial<Generator> {
  return {
    name: generator,
    platform: architecture?.strategy === 'set' ? architecture.value : undefined,
    toolset: toolset?.strategy === 'set' ? toolset.value : undefined,
  };
}

export function spelledOutConfigure(preset: ConfigurePreset): string[] {
  return [...preset.args, ...[...preset.cache].map(([name, { value }]) => defineArgument(name, value))];
}

/** What CMake builds when nobody names a configuration. `undefined` is the first that the project lists. */
export function buildTypeOfPresets(
  configure: ConfigurePreset,
  build: BuildPreset | undefined,
  isMultiConfig: boolean,
): string | undefined {
  const cached = (name: string): string | undefined => configure.cache.get(name)?.value.text;
  return isMultiConfig
    ? (build?.configuration ?? cached('CMAKE_DEFAULT_BUILD_TYPE'))
    : (cached('CMAKE_BUILD_TYPE') ?? build?.configuration);
}
