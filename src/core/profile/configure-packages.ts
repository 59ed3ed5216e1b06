// The time of each package. CMake records arguments as they are written, so a name in a variable takes some finding.
import type { Location } from '../system/location';
import type { PackageCost } from './configure-profile';
import { type Run, type RunListener, toSeconds } from './configure-trace';

const MAKE_AVAILABLE = 'fetchcontent_makeavailable';
const requesters = new Map<string, PackageCost['via']>([
  ['find_package', 'find_package'],
  ['fetchcontent_populate', 'FetchContent'],
  [MAKE_AVAILABLE, 'FetchContent'],
]);
const PACKAGE_FILE = /\/(?:Find([^/]+)|([^/]+?)(?:Config|-config)(?:-?[Vv]ersion)?)\.cmake$/;
/** FetchContent calls these through `cmake_language(EVAL)`, with the name spelled out. */
const POPULATION = /^__fetchcontent_(directpopulate|dopopulation)$/;

interface Request {
  readonly run: Run;
  readonly via: PackageCost['via'];
  readonly location: Location;
  name: string;
  start: number;
  /** FetchContent_MakeAvailable goes through its packages in a loop, whose body starts at `line`. */
  loop?: { readonly names: string[]; line?: number };
}

export class PackageCosts implements RunListener {
  private readonly open: Request[] = [];
  private readonly costs = new Map<string, { cost: PackageCost; total: number; longest: number }>();

  begin(run: Run): void {
    const request = this.open.at(-1);
    if (request?.run.name === MAKE_AVAILABLE) {
      if (run.parent === request.run) this.followLoop(request, run);
    } else if (request?.name.includes('$')) request.name = nameRevealedBy(run, request) ?? request.name;

    const via = requesters.get(run.name);
    if (via && run.location)
      this.open.push({ run, via, location: run.location, name: firstWord(run.args), start: run.start });
  }

  end(run: Run, time: number): void {
    const request = this.open.at(-1);
    if (request?.run !== run) return;
    this.add(request, time);
    this.open.pop();
  }

  costliest(): PackageCost[] {
    return [...this.costs.values()].map(({ cost }) => cost).sort((a, b) => b.seconds - a.seconds);
  }

  private followLoop(request: Request, { name, args, location, start }: Run): void {
    const { loop } = request;
    if (!loop) {
      const items = name === 'foreach' ? /contentName IN ITEMS (.+)/.exec(args)?.[1] : undefined;
      const [first, ...names] = items?.split(';') ?? [];
      if (first !== undefined) [request.name, request.loop] = [first, { names }];
    } else if (loop.line === undefined) loop.line = location?.line;
    else if (loop.line === location?.line) {
      this.add(request, start);
      [request.name, request.start] = [loop.names.shift() ?? request.name, start];
    }
  }

  private add(request: Request, time: number): void {
    const { name, via, location, start } = request;
    const key = keyOf(request);
    // A find module may ask for its own package again, and FetchContent_MakeAvailable calls FetchContent_Populate.
    const isRepeat = (outer: Request): boolean =>
      outer !== request &&
      (keyOf(outer) === key || (outer.run === request.run.parent && outer.via === via && !!outer.loop));
    if (this.open.some(isRepeat)) return;
    const before = this.costs.get(key);
    const duration = time - start;
    const total = (before?.total ?? 0) + duration;
    const slowest = before && before.longest >= duration ? before.cost : { name, via, ...location };
    this.costs.set(key, {
      cost: { ...slowest, count: (before?.cost.count ?? 0) + 1, seconds: toSeconds(total) },
      total,
      longest: Math.max(before?.longest ?? 0, duration),
    });
  }
}

function nameRevealedBy(
  { name, args, location }: Run,
  { via, location: asker }: Request,
): string | undefined {
  if (via === 'FetchContent') return POPULATION.test(name) ? firstWord(args) : undefined;
  const match = location?.file === asker.file ? undefined : PACKAGE_FILE.exec(location?.file ?? '');
  return match?.[1] ?? match?.[2];
}

function keyOf({ via, name }: Request): string {
  return `${via} ${name.toLowerCase()}`;
}

function firstWord(args: string): string {
  return args.split(/[\s;]/, 1).join('');
}
