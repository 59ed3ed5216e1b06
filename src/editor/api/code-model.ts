import path from 'node:path';
import type { CodeModel } from 'vscode-cmake-tools';
import {
  readTargetDetails,
  type Source,
  type TargetDetails,
} from '../../core/driver/file-api/target-details';
import type { Snapshot, Target } from '../../core/driver/snapshot';

/** The active configuration in the API's shape. A target's details are read when a caller first asks for one. */
export function codeModelOf(snapshot: Snapshot): CodeModel.Content {
  const projects = snapshot.projects.map(({ name, sourceDirectory, hasInstallRules, targets }) => ({
    name,
    sourceDirectory,
    hasInstallRule: hasInstallRules,
    targets: targets.map((target) => targetOf(snapshot, target)),
  }));
  const toolchains = snapshot.toolchains.flatMap(({ language, compiler: { path: file, target } }) =>
    file === undefined ? [] : [[language, { path: file, target }] as const],
  );
  return { configurations: [{ name: snapshot.configuration, projects }], toolchains: new Map(toolchains) };
}

function targetOf(snapshot: Snapshot, target: Target): CodeModel.Target {
  let known: TargetDetails | undefined;
  const details = (): TargetDetails | undefined => (known ??= readTargetDetails(snapshot, target));
  return {
    name: target.name,
    type: target.type as CodeModel.TargetType,
    sourceDirectory: target.sourceDirectory,
    get fullName() {
      return details()?.fileName;
    },
    get artifacts() {
      return details()?.artifacts.slice();
    },
    get sysroot() {
      return details()?.compileGroups[0]?.sysroot;
    },
    get fileGroups() {
      return fileGroupsOf(details()?.sources ?? [], target.sourceDirectory);
    },
  };
}

/** Files with equal settings, by their paths from the target's directory. */
function fileGroupsOf(sources: readonly Source[], directory: string): CodeModel.FileGroup[] {
  const groups = [...new Set(sources.map(({ compileGroup }) => compileGroup))];
  return groups.flatMap((group) =>
    [false, true].flatMap((isGenerated) => {
      const members = sources.filter(
        (source) => source.compileGroup === group && source.isGenerated === isGenerated,
      );
      if (members.length === 0) return [];
      return {
        sources: members.map(({ file }) => path.relative(directory, file)),
        isGenerated,
        language: group?.language,
        includePath: group?.includes.map((include) => ({ path: include })),
        compileCommandFragments: group?.fragments.slice(),
        defines: group?.defines.slice(),
      };
    }),
  );
}
