import { CMakeDriver, type DriverParts } from '../driver/cmake-driver';

type Build = (targets: readonly string[]) => Promise<number>;
export type BuildGuard = (driver: CMakeDriver, targets: readonly string[], build: Build) => Promise<number>;

/** Lets no build start but through its guard, whichever feature asks for it. */
export class GuardedDriver extends CMakeDriver {
  constructor(
    parts: DriverParts,
    private readonly guard: BuildGuard,
  ) {
    super(parts);
  }

  override async build(targets: readonly string[]): Promise<number> {
    return (await this.configureIfStale()) || this.guard(this, targets, (allowed) => super.build(allowed));
  }
}
