import path from 'node:path';
import type { ProjectContext } from '../setup/project-context';
import { openSetting, UserError } from '../system/errors';
import { isFile } from '../system/files';
import { assertTrusted } from '../system/process';

export function listsFileOf(sourceDirectory: string): string {
  return path.join(sourceDirectory, 'CMakeLists.txt');
}

/** Rejects if nothing can be run for the project, whatever is selected. */
export async function assertUsable({
  workspace,
  sourceDirectory,
}: Pick<ProjectContext, 'workspace' | 'sourceDirectory'>): Promise<void> {
  assertTrusted(workspace.host);
  if (await isFile(listsFileOf(sourceDirectory))) return;
  throw new UserError(
    `There is no CMakeLists.txt in ${sourceDirectory}. Create one, or set cmake.sourceDirectory to the folder that has it.`,
    openSetting('cmake.sourceDirectory'),
  );
}
