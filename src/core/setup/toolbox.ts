import { CommandTrail } from '../settings/command-trail';
import type { Host } from '../system/host';
import { ScriptEnvironments } from '../system/script-environments';
import { CMakeLocator } from './cmake-program';

/** What all projects of a window share while they resolve their setups. */
export interface Toolbox {
  readonly cmakes: CMakeLocator;
  readonly scripts: ScriptEnvironments;
  readonly trail: CommandTrail;
}

export function createToolbox(host: Host): Toolbox {
  return { cmakes: new CMakeLocator(host), scripts: new ScriptEnvironments(), trail: new CommandTrail() };
}
