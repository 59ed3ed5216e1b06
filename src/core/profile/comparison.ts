// The pages share this file, so it uses nothing of Node.
import type { Location } from '../system/location';
import type { BuildProfile, Change, ProfileComparison } from './build-profile';

interface Item {
  readonly name: string;
  readonly seconds: number;
  readonly location?: Location;
}

export function compareProfiles(before: BuildProfile, after: BuildProfile): ProfileComparison {
  const changesIn = (itemsOf: (profile: BuildProfile) => readonly Item[]): Change[] => {
    const [old, now] = [byName(itemsOf(before), before), byName(itemsOf(after), after)];
    return Array.from(new Map([...old, ...now]), ([key, { name, location }]) => {
      const [was, is] = [old.get(key)?.seconds, now.get(key)?.seconds];
      const difference = Math.round(((is ?? 0) - (was ?? 0)) * 1000) / 1000;
      return { name, before: was, after: is, difference, location };
    }).sort((a, b) => Math.abs(b.difference) - Math.abs(a.difference));
  };
  const hasTraces = ({ parsedHeaders, templates }: BuildProfile): boolean =>
    parsedHeaders.length + templates.length > 0;
  const areTraced = hasTraces(before) && hasTraces(after);
  return {
    totals: changesIn(({ seconds, workSeconds, criticalSeconds, idleSeconds }) => [
      { name: 'Duration', seconds },
      { name: 'All steps', seconds: workSeconds },
      { name: 'Critical path', seconds: criticalSeconds },
      { name: 'Idle cores', seconds: idleSeconds },
    ]),
    targets: changesIn(({ targets }) => targets),
    steps: changesIn(({ steps }) => steps.map((step) => ({ ...step, name: step.output }))),
    headers: changesIn(({ headers }) =>
      headers
        .filter(({ isExternal }) => !isExternal)
        .map(({ file, seconds }) => ({ name: file, seconds, location: { file, line: 1 } })),
    ),
    parsedHeaders: areTraced ? changesIn(({ parsedHeaders }) => parsedHeaders) : [],
    templates: areTraced ? changesIn(({ templates }) => templates) : [],
    notes: [
      (before.hasFailed || after.hasFailed) && 'A build failed, so it lacks steps.',
      (before.kind === 'last' || after.kind === 'last') && 'A last build has only the steps that were out of date.',
      before.label !== after.label &&
        before.label !== '' &&
        after.label !== '' &&
        `The first is of ${before.label}, and the second of ${after.label}.`,
      before.lanes !== after.lanes && `The first ran up to ${before.lanes} steps at once, and the second ${after.lanes}.`,
      before.cores !== after.cores && `The first had ${before.cores} cores, and the second ${after.cores}.`,
      hasTraces(before) !== hasTraces(after) && "Only one of the two has Clang's times for headers and templates.",
    ].filter((note) => typeof note === 'string'),
  };
}

/** A file is the same one in another checkout or build directory. */
function byName(items: readonly Item[], { sourceDirectory, buildDirectory }: BuildProfile): Map<string, Item> {
  const keyOf = (name: string): string =>
    name
      .replaceAll('\\', '/')
      .replace(`${buildDirectory.replaceAll('\\', '/')}/`, '<build>/')
      .replace(`${sourceDirectory.replaceAll('\\', '/')}/`, '<source>/');
  return new Map(items.map((item) => [keyOf(item.name), item]));
}
