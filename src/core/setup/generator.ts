export interface Generator {
  readonly name: string;
  readonly platform?: string;
  readonly toolset?: string;
}

/** "CodeBlocks - Ninja" is Ninja with project files for another editor on the side. */
export function baseNameOf(generator: string): string {
  return generator.replace(/^.+ - /, '');
}

export function isMultiConfig({ name }: Generator): boolean {
  return isIdeGenerator(name) || name.endsWith('Multi-Config');
}

/** What this generator calls the target that builds everything. */
export function allTargetOf({ name }: Generator): string {
  return isIdeGenerator(name) ? 'ALL_BUILD' : 'all';
}

export function generatorArguments({ name, platform, toolset }: Partial<Generator>): string[] {
  return [
    ...(name ? ['-G', name] : []),
    ...(platform ? ['-A', platform] : []),
    ...(toolset ? ['-T', toolset] : []),
  ];
}

export function describeGenerator({ name, platform, toolset }: Generator): string {
  const details = [platform, toolset].filter(Boolean).join(', ');
  return details ? `${name} (${details})` : name;
}

function isIdeGenerator(name: string): boolean {
  return /^(Visual Studio|Xcode|Green Hills)/.test(name);
}
