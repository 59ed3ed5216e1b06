import { settingOrigin, type Sourced, within } from '../settings/origin';
import type { Settings } from '../settings/settings';
import { decidingChoice, type Variant } from '../variants/variant';
import { readConfigureArguments } from './configure-arguments';
import type { Generator } from './generator';

/** What the settings, the variant and the arguments say about the generator, strongest first. */
export function generatorDemands(settings: Settings, variant: Variant): Sourced<Partial<Generator>>[] {
  const text = (key: 'generator' | 'platform' | 'toolset'): string | undefined =>
    settings.get(key) ?? undefined;
  const toolset = decidingChoice(variant, 'toolset')?.toolset;
  const choice = decidingChoice(variant, 'generator') ?? decidingChoice(variant, 'toolset');
  const argumentsOrigin = settingOrigin('configureArgs');
  return [
    {
      value: { name: text('generator'), platform: text('platform'), toolset: text('toolset') },
      origin: settingOrigin('generator'),
    },
    ...(choice
      ? [{ value: { name: choice.generator, toolset }, origin: within(choice.origin, 'generator') }]
      : []),
    {
      value: readConfigureArguments(settings.get('configureArgs'), argumentsOrigin).generator,
      origin: argumentsOrigin,
    },
  ];
}
