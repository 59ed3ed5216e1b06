import type { Origin } from '../settings/origin';
import type { BuildSetup, ToolCall } from '../setup/build-setup';
import { toCMakePath } from '../system/files';
import { looksSecret } from '../system/secrets';

/** A value as a presets file writes it, and who set it. */
export interface Portable {
  readonly value: unknown;
  readonly origin: Origin;
}

export type PortableValues = ReadonlyMap<string, Portable>;

export function portableCache(setup: BuildSetup, leftOut: Set<string>): PortableValues {
  return new Map(
    [...setup.cache].map(
      ([
        name,
        {
          value: { type, text },
          origin,
        },
      ]) => {
        const value = secretOr(name, text, leftOut) ?? portableText(text, setup);
        return [name, { origin, value: type ? { type, value } : value }];
      },
    ),
  );
}

/** A preset can neither run a script nor unset a variable of the process, so those are left out. */
export function portableEnvironment(
  { environment }: ToolCall,
  setup: BuildSetup,
  leftOut: Set<string>,
): PortableValues {
  const values = new Map<string, Portable>();
  for (const [name, { value, origin, overridden }] of environment.changes) {
    if (isFromOutside(origin)) continue;
    if (value === undefined) {
      leftOut.add(`${name} is unset by ${origin.label}, which a preset cannot do.`);
      continue;
    }
    // As in "/opt/bin:${env:PATH}", which must go on following the machine's PATH.
    const outside = overridden.findLast((earlier) => isFromOutside(earlier.origin))?.value;
    const parts = outside && outside.length > 1 ? value.split(outside) : [value];
    const text =
      parts.length === 2
        ? parts.map((part) => portableText(part, setup)).join(`$penv{${name}}`)
        : portableText(value, setup);
    values.set(name, { origin, value: secretOr(name, value, leftOut) ?? text });
  }
  return values;
}

export function portableText(text: string, { sourceDirectory, configure }: BuildSetup): string {
  const source = toCMakePath(sourceDirectory, configure.environment.variables.platform);
  const escaped = (part: string): string => part.replace(/\$(?=\w*\{)/g, '${dollar}');
  const [first = '', ...rest] = text.split(source);
  // "/src" is not the start of "/src-old".
  return rest.reduce(
    (joined, part) => joined + (/^[\w.-]/.test(part) ? escaped(source) : '${sourceDir}') + escaped(part),
    escaped(first),
  );
}

function isFromOutside({ place, setting, isImplicit }: Origin): boolean {
  return (
    /^(environmentSetupScript|visualStudio)$/.test(String(place?.path[1])) ||
    (isImplicit === true && !place && !setting)
  );
}

/** A presets file is for sharing. */
function secretOr(name: string, value: string, leftOut: Set<string>): string | undefined {
  if (!looksSecret(name, value)) return undefined;
  leftOut.add(`${name} looks like a secret, so the presets take it from the environment.`);
  return `$penv{${name}}`;
}
