// What a checker or coverage does to a run. It sees only programs that start, be they tests, single cases or the launch target.
import type { CMakeDriver } from '../driver/cmake-driver';
import type { SideBuild } from '../project/side-build';
import type { Location } from '../system/location';
import type { Launch } from './launch';

/** Serves one run. */
export interface Instrument {
  readonly build: SideBuild;
  /** Called once the programs are built. It rejects if they cannot be observed. */
  begin(driver: CMakeDriver): Promise<Observation>;
}

export interface Observation {
  /** Asked before each start of a program. Several may run at once. */
  watch(start: Start): Watch;
  /** Called once, also after a failure or a cancel. */
  end(): Promise<void>;
}

export type Start = Pick<Launch, 'name' | 'program' | 'args' | 'cwd' | 'environment'>;

export interface Watch {
  /** A program with its arguments, to put before the command. */
  readonly wrapper?: readonly string[];
  readonly variables?: Readonly<Record<string, string>>;
  /** Called each time that the program has ended, with what is known of its output. */
  review?(output: readonly string[]): Promise<Review>;
}

export interface Review {
  /** Each fails the run, whatever the program's exit code. */
  readonly faults: readonly Fault[];
  /** Why having no faults proves nothing. */
  readonly doubt?: string;
  /** To be shown after the program's own. */
  readonly output: readonly string[];
}

export interface Fault {
  readonly message: string;
  readonly location?: Location;
  /** The calls that led to it, innermost first. */
  readonly stack?: readonly Place[];
  /** Such as where the memory was freed. */
  readonly related?: readonly Place[];
}

export interface Place extends Location {
  readonly message: string;
}
