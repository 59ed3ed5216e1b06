import { kitLabel } from '../kits/kit';
import { describeLocation } from '../system/location';
import { alignColumns } from '../system/text';
import type { Claim, Decision, Explanation } from './explanation';

/** Each place stands in parentheses at the end of its line, where editors and terminals make it a link. */
export function explanationText(explanation: Explanation): string {
  const { selection, cmake, generator, commands, nextBuild } = explanation;
  const selected = Object.entries(selection).flatMap(([kind, name]) =>
    name === undefined ? [] : [[kind, kind === 'kit' ? kitLabel(name) : name]],
  );
  const deletion = nextBuild.deletes === 'nothing' ? '' : 'deletes the cache and ';
  const sections: [string, readonly string[]][] = [
    [
      'Project',
      alignColumns([
        ...selected,
        ['sources', explanation.sourceDirectory],
        ['build directory', explanation.buildDirectory],
        ['CMake', `${cmake.version}, ${cmake.path}`],
      ]),
    ],
    [
      'The next build',
      [
        nextBuild.reconfigures
          ? `It ${deletion}configures first, because ${nextBuild.reason}.`
          : `It does not configure, because ${nextBuild.reason}.`,
      ],
    ],
    [
      'Generator',
      [
        String(generator.value),
        `  from ${sourceOf(generator)}`,
        ...generator.losers.map(
          (loser) => `  not ${String(loser.value)} (${loser.reason}), from ${sourceOf(loser)}`,
        ),
      ],
    ],
    ['Cache entries', explanation.cache.flatMap(decisionLines)],
    ['Environment', explanation.environment.flatMap(decisionLines)],
    ['Environment of builds, where it differs', explanation.buildEnvironment.flatMap(decisionLines)],
    ['Commands', [commands.configure, '', commands.build]],
    ['Notes', explanation.notes],
  ];
  const written = sections
    .filter(([, lines]) => lines.length > 0)
    .map(([title, lines]) => [title, ...lines.map((line) => line && `  ${line}`)].join('\n'));
  return `${written.join('\n\n')}\n`;
}

function decisionLines(decision: Decision): string[] {
  return [
    `${decision.name} = ${valueOf(decision)}`,
    `  from ${sourceOf(decision)}`,
    ...decision.overrides.map((loser) => `  overrides ${valueOf(loser)}, from ${sourceOf(loser)}`),
  ];
}

function valueOf({ value }: Claim): string {
  if (value === null) return '(unset)';
  return value === '' || /^\s|\s$|\p{Cc}/u.test(value) ? JSON.stringify(value) : value;
}

function sourceOf({ source, location }: Claim): string {
  return location ? `${source} (${describeLocation(location)})` : source;
}
