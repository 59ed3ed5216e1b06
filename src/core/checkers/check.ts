import type { Instrument, Observation } from '../launch/instrument';
import type { Project } from '../project/project';
import type { SideBuild } from '../project/side-build';
import { UserError } from '../system/errors';
import { type Checker, checkers } from './checker';

/** One run under a checker. */
export class Check implements Instrument {
  readonly build: SideBuild;

  constructor(
    private readonly project: Project,
    private readonly checker: Checker,
  ) {
    this.build = { name: checker };
  }

  begin(): Promise<Observation> {
    throw new UserError(`${this.project.name} is not built for ${checkers[this.checker].title}.`);
  }
}
