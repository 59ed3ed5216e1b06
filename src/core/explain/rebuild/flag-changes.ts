import { splitFragment } from '../../driver/compiler';

/** A flag that was added has no `old`, and one that was removed has no `new`. */
export interface FlagChange {
  readonly old?: string;
  readonly new?: string;
}

/** These take the next word as their value. */
const TAKES_VALUE =
  /^(-([DIULFx]|isystem|iquote|idirafter|isysroot|include|imacros|framework|arch|target|X(clang|linker|compiler))|--param)$/;

/** The words that only one of two commands has. Two that set the same thing make one change. */
export function flagChanges(old: string, now: string, platform: NodeJS.Platform): FlagChange[] {
  const [before, after] = [flagsIn(old, platform), flagsIn(now, platform)];
  const removed = new Set([...before].filter((flag) => !after.has(flag)));
  const added = [...after].filter((flag) => !before.has(flag));
  const changes = added.map((flag) => {
    const replaced = [...removed].find((other) => subjectOf(other) === subjectOf(flag));
    return replaced !== undefined && removed.delete(replaced) ? { old: replaced, new: flag } : { new: flag };
  });
  return [...changes, ...[...removed].map((flag) => ({ old: flag }))];
}

function flagsIn(command: string, platform: NodeJS.Platform): Set<string> {
  const flags: string[] = [];
  for (const word of splitFragment(command, platform))
    flags.push(TAKES_VALUE.test(flags.at(-1) ?? '') ? `${flags.pop() ?? ''} ${word}` : word);
  return new Set(flags);
}

/** `-DLEVEL` for `-DLEVEL=2`, and `-O` for `-O3`. */
function subjectOf(flag: string): string {
  return /^[-/](?:[OWg](?=[\dsgzd]?$)|std(?=:)|M(?=[DT]d?$))/.exec(flag)?.[0] ?? flag.replace(/=.*/s, '');
}
