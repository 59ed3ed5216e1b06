// What is kept of the commands in CMake's profile. Neither part grows with the number of runs.
import type { Location } from '../system/location';
import type { CallCost, Span } from './configure-profile';
import { type Run, type RunListener, toSeconds } from './configure-trace';

const MAX_CALLS = 500;
export const MAX_SPANS = 20_000;

type Mask = (args: string) => string;

interface Site {
  readonly location: Location;
  slowest: Run;
  longest: number;
  count: number;
  self: number;
  total: number;
  /** More than one in a recursion. */
  running: number;
}

/** Adds up the runs of each command at each line. */
export class CallCosts implements RunListener {
  count = 0;
  private readonly sites = new Map<string, Site>();
  private readonly stack: { readonly site: Site | undefined; inCallees: number }[] = [];

  begin(run: Run): void {
    const site = run.location && this.siteOf(run, run.location);
    if (site) site.running++;
    this.stack.push({ site, inCallees: 0 });
  }

  end(run: Run, time: number): void {
    const { site, inCallees = 0 } = this.stack.pop() ?? {};
    if (!site) return;
    const duration = time - run.start;
    const caller = this.stack.at(-1);
    if (caller) caller.inCallees += duration;
    this.count++;
    site.count++;
    site.self += duration - inCallees;
    if (--site.running === 0) site.total += duration;
    if (duration > site.longest) [site.slowest, site.longest] = [run, duration];
  }

  costliest(mask: Mask): CallCost[] {
    const sites = [...this.sites.values()];
    const byTotal = new Set(sites.sort((a, b) => b.total - a.total).slice(0, MAX_CALLS));
    return sites
      .sort((a, b) => b.self - a.self)
      .filter((site, rank) => rank < MAX_CALLS || byTotal.has(site))
      .map(({ slowest, location, count, self, total }) => ({
        name: slowest.name,
        args: mask(slowest.args),
        ...location,
        count,
        selfSeconds: toSeconds(self),
        totalSeconds: toSeconds(total),
      }));
  }

  private siteOf(run: Run, location: Location): Site {
    const key = `${run.name}:${location.line}:${location.file}`;
    let site = this.sites.get(key);
    if (!site) {
      site = { location, slowest: run, longest: 0, count: 0, self: 0, total: 0, running: 0 };
      this.sites.set(key, site);
    }
    return site;
  }
}

/** The longest runs. A run lasts as long as any inside it, so none is kept without its callers. */
export class LongestRuns implements RunListener {
  /** The duration of the longest run that was left out. */
  private cutOff = -1;
  private kept: { readonly run: Run; readonly duration: number }[] = [];

  get isComplete(): boolean {
    return this.cutOff < 0 && this.kept.length <= MAX_SPANS;
  }

  end(run: Run, time: number): void {
    const duration = time - run.start;
    if (duration > this.cutOff) this.kept.push({ run, duration });
    if (this.kept.length >= 2 * MAX_SPANS) this.dropShortest();
  }

  spans(mask: Mask): Span[] {
    this.dropShortest();
    return this.kept
      .sort((a, b) => a.run.start - b.run.start || a.run.depth - b.run.depth)
      .map(({ run: { name, args, location, depth, start }, duration }) => ({
        // The name of a generator expression is its whole text.
        name: location ? name : mask(name),
        args: mask(args),
        ...location,
        depth,
        start: toSeconds(start),
        seconds: toSeconds(duration),
      }));
  }

  private dropShortest(): void {
    this.cutOff = this.kept.sort((a, b) => b.duration - a.duration)[MAX_SPANS]?.duration ?? this.cutOff;
    this.kept = this.kept.filter(({ duration }) => duration > this.cutOff);
  }
}
