import path from 'node:path';
import type { Settings } from '../settings/settings';
import { contains } from '../system/files';
import { pathOf } from './calls';
import { sourceKindOf } from './source-files';
import type { SourceList } from './source-list';

/** Asks which variable, target, command or scope is meant. There is one list for each choice, the best first. */
export type Ask = (subject: Subject, options: readonly SourceList[]) => Promise<SourceList>;
export type Subject = 'variable' | 'target' | 'command' | 'scope';

/** Higher is better. */
type Score = (list: SourceList) => number | boolean;

/** The list that a new file belongs in, as the `cmake.modifyLists.*Selection` settings have it. */
export async function placeFile(
  file: string,
  lists: readonly SourceList[],
  settings: Settings,
  ask: Ask,
): Promise<SourceList | undefined> {
  const { nearness, hasNeighbour, hasSameKind, isUnconditional, isPreferred, isCompiled } = scoresFor(file);
  const isRelated = (list: SourceList): boolean => nearness(list) > 0 || hasNeighbour(list);

  async function choose(
    subject: Subject,
    mode: string,
    ranked: SourceList[],
    key: (list: SourceList) => unknown,
  ) {
    const nearest = Math.max(...ranked.map(nearness));
    const isLimited = mode === 'askFirstParentDir' || mode === 'askNearestSourceDir';
    const options = distinct(isLimited ? ranked.filter((list) => nearness(list) === nearest) : ranked, key);
    return mode === 'auto' || options.length < 2 ? options[0] : ask(subject, options);
  }

  const variableMode = settings.get('modifyLists.variableSelection');
  const variables = lists.filter(
    (list) => list.owner === 'variable' && list.priority >= 0 && isRelated(list),
  );
  if (variableMode !== 'never' && variables.length > 0) {
    const ranked = rank(variables, nearness, isUnconditional, isPreferred, hasNeighbour);
    return choose('variable', variableMode, ranked, (list) => list);
  }

  const suitable = lists.filter((list) => list.owner === 'target' && accepts(list, file));
  const related = suitable.filter(isRelated);
  const candidates = related.length > 0 ? related : suitable;
  const targets = rank(candidates, hasNeighbour, nearness, isUnconditional);
  const nameOf = ({ name }: SourceList): string => name;
  // A target that has nothing to do with the file's folder is never taken unasked.
  const target =
    related.length === 0 && targets.length > 0
      ? await ask('target', distinct(targets, nameOf))
      : await choose('target', settings.get('modifyLists.targetSelection'), targets, nameOf);

  const ofTarget = candidates.filter(({ name }) => name === target?.name);
  const commands = rank(ofTarget, nearness, isUnconditional, isCompiled, isPreferred, hasNeighbour);
  const commandMode = settings.get('modifyLists.targetCommandInvocationSelection');
  const command = await choose('command', commandMode, commands, ({ call }) => call);

  const ofCommand = ofTarget.filter(({ call }) => call === command?.call);
  const scopes = rank(ofCommand, hasSameKind, hasNeighbour, isCompiled, ({ scope }) =>
    /PRIVATE|SOURCES|SRCS/.test(scope),
  );
  return choose('scope', settings.get('modifyLists.scopeSelection'), scopes, (list) => list);
}

function scoresFor(file: string) {
  const kind = sourceKindOf(file);
  const filesOf = ({ items, call }: SourceList): string[] =>
    items.flatMap((item) => pathOf(item, call.directory) ?? []);
  return {
    /** Zero unless its folder is above the file. */
    nearness: ({ call }) => (contains(call.directory, file) ? call.directory.length : 0),
    hasNeighbour: (list) =>
      filesOf(list).some((other) => path.relative(path.dirname(other), path.dirname(file)) === ''),
    hasSameKind: (list) => filesOf(list).some((other) => sourceKindOf(other) === kind),
    isUnconditional: ({ call }) => !call.isConditional,
    isPreferred: ({ priority }) => -priority,
    /** The target itself does not compile its INTERFACE sources. */
    isCompiled: ({ scope }) => kind === 'header' || !scope.startsWith('INTERFACE'),
  } satisfies Record<string, Score>;
}

function accepts({ fileSetType, scope, call }: SourceList, file: string): boolean {
  const kind = sourceKindOf(file);
  if (fileSetType) return kind === (fileSetType === 'CXX_MODULES' ? 'module' : 'header');
  return kind === 'header' || scope !== 'INTERFACE' || call.command.id !== 'add_library';
}

/** Sorts by the first score, the highest first. Later scores break ties. */
function rank(lists: readonly SourceList[], ...criteria: Score[]): SourceList[] {
  return lists
    .map((list) => ({ list, scores: criteria.map((scoreOf) => Number(scoreOf(list))) }))
    .sort((a, b) => a.scores.map((score, index) => (b.scores[index] ?? 0) - score).find(Boolean) ?? 0)
    .map(({ list }) => list);
}

/** The first list for each key. */
function distinct(lists: readonly SourceList[], key: (list: SourceList) => unknown): SourceList[] {
  const seen = new Set<unknown>();
  return lists.filter((list) => !seen.has(key(list)) && seen.add(key(list)));
}
