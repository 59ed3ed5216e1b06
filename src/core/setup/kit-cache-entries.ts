import type { Kit } from '../kits/kit';
import { assignmentsOf, type CacheAssignment, type WrittenCacheValue } from '../settings/cache-entries';
import { expand, type Scope } from '../settings/expansion';
import { type Origin, settingOrigin, within } from '../settings/origin';
import type { Settings } from '../settings/settings';
import { toCMakePath } from '../system/files';
import { decidingChoice, type Variant } from '../variants/variant';

interface Inputs {
  readonly settings: Settings;
  readonly kit: Kit;
  readonly variant: Variant;
  readonly isMultiConfig: boolean;
  readonly platform: NodeJS.Platform;
}

/** The cache entries of settings, variant and kit, weakest first. */
export async function kitCacheAssignments(inputs: Inputs, scope: Scope): Promise<CacheAssignment[]> {
  const { settings, kit, variant, platform } = inputs;
  const assignments: CacheAssignment[] = [];
  const addAll = async (
    entries: Record<string, WrittenCacheValue> | null | undefined,
    origin: Origin,
  ): Promise<void> => {
    assignments.push(...(await assignmentsOf(entries ?? {}, origin, scope)));
  };
  const add = (name: string, type: string, text: string, origin: Origin): void => {
    assignments.push({ name, value: { type, text }, origin });
  };
  const addPath = async (
    name: string,
    type: string,
    written: string | null | undefined,
    origin: Origin,
  ): Promise<void> => {
    if (written) add(name, type, toCMakePath(await expand(written, scope), platform), origin);
  };

  const exportsCommands = settings.get('exportCompileCommandsFile');
  await addAll(
    { CMAKE_EXPORT_COMPILE_COMMANDS: exportsCommands },
    { ...settingOrigin('exportCompileCommandsFile'), isImplicit: exportsCommands },
  );
  await addAll(settings.get('configureSettings'), settingOrigin('configureSettings'));
  for (const choice of variant) await addAll(choice.settings, within(choice.origin, 'settings'));

  const linking = decidingChoice(variant, 'linkage');
  if (linking) {
    add(
      'BUILD_SHARED_LIBS',
      'BOOL',
      linking.linkage === 'shared' ? 'TRUE' : 'FALSE',
      within(linking.origin, 'linkage'),
    );
  }
  const typing = decidingChoice(variant, 'buildType');
  const buildType = buildTypeOf(variant);
  if (typing && buildType && (!inputs.isMultiConfig || settings.get('setBuildTypeOnMultiConfig'))) {
    add('CMAKE_BUILD_TYPE', 'STRING', buildType, within(typing.origin, 'buildType'));
  }
  await addPath(
    'CMAKE_INSTALL_PREFIX',
    'PATH',
    settings.get('installPrefix'),
    settingOrigin('installPrefix'),
  );

  await addPath('CMAKE_TOOLCHAIN_FILE', 'FILEPATH', kit.toolchainFile, within(kit.origin, 'toolchainFile'));
  for (const [language, compiler] of Object.entries(kit.compilers ?? {})) {
    await addPath(
      `CMAKE_${language}_COMPILER`,
      'FILEPATH',
      compiler,
      within(kit.origin, 'compilers', language),
    );
  }
  await addAll(kit.cmakeSettings, within(kit.origin, 'cmakeSettings'));
  return assignments;
}

export function buildTypeOf(variant: Variant): string | undefined {
  const buildType = decidingChoice(variant, 'buildType')?.buildType;
  return buildType === 'Unspecified' || buildType === '' ? undefined : buildType;
}
