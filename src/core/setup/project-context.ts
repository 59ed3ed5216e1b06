import { extendScope, type Scope } from '../settings/expansion';
import type { Workspace } from '../settings/workspace';
import { workspaceScope } from '../settings/workspace-scope';
import { toCMakePath } from '../system/files';
import type { Toolbox } from './toolbox';

/** Which project a setup is for. */
export interface ProjectContext {
  readonly workspace: Workspace;
  readonly toolbox: Toolbox;
  readonly sourceDirectory: string;
  /** Its workspace folder holds other projects too. */
  readonly hasSiblings?: boolean;
  /** These two overrule settings and presets, as a matrix has to. */
  readonly buildDirectory?: string;
  readonly jobs?: number;
}

export function projectScope({ workspace, sourceDirectory }: ProjectContext, signal?: AbortSignal): Scope {
  const source = (): string => toCMakePath(sourceDirectory, workspace.host.platform);
  return extendScope(workspaceScope(workspace, signal), {
    variables: { sourceDirectory: source, sourceDir: source },
  });
}
