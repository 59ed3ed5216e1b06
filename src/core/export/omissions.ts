import type { Kit } from '../kits/kit';
import { settingOrigin } from '../settings/origin';
import type { Settings } from '../settings/settings';
import { readConfigureArguments } from '../setup/configure-arguments';
import type { Variant } from '../variants/variant';

/** What presets have no words for. */
export function omissionsOf(
  settings: Settings,
  kits: readonly Kit[],
  variants: readonly Variant[],
): string[] {
  const { args } = readConfigureArguments(settings.get('configureArgs'), settingOrigin('configureArgs'));
  const stillApplied = {
    configureArgs: args.filter((arg) => !arg.startsWith('-D')),
    cacheInit: [settings.get('cacheInit')].flat(),
    buildArgs: settings.get('buildArgs'),
    ctestArgs: settings.get('ctestArgs'),
  };
  const written = JSON.stringify([
    kits,
    [...new Set(variants.flat())],
    settings.get('configureSettings'),
    settings.get('installPrefix'),
  ]);
  const frozen = new Set(written.match(/\$\{(env[:.](?!PATH\})|command:|config:|userHome)[^}]*\}/g));
  return [
    ...kits.flatMap(({ name, environmentSetupScript, visualStudio }) => [
      ...(environmentSetupScript
        ? [
            `The setup script of the kit "${name}". Source it before you run CMake, or name it in cmake.environmentSetupScript.`,
          ]
        : []),
      ...(visualStudio
        ? [
            `The Visual Studio environment of the kit "${name}". Outside the editor, run CMake in a developer prompt.`,
          ]
        : []),
    ]),
    ...Object.entries(stillApplied).flatMap(([key, words]) =>
      words.length > 0 ? [`cmake.${key}. The editor still adds it; a plain "cmake --preset" does not.`] : [],
    ),
    ...[...frozen].map((reference) => `${reference}. The presets hold the value that it has now.`),
  ];
}
