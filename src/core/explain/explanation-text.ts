import { kitLabel } from '../kits/kit';
import { type Line, linkTo, plainText, sectionLines, styled, tableLines } from '../system/styled-text';
import type { Claim, Decision, Explanation } from './explanation';

export function explanationText(explanation: Explanation): string {
  return `${explanationLines(explanation).map(plainText).join('\n')}\n`;
}

/** Each place stands in parentheses at the end of its line, where terminals make it a link too. */
export function explanationLines(explanation: Explanation): Line[] {
  const { selection, cmake, generator, commands, nextBuild } = explanation;
  const row = (name: string, value: string): Line => [styled('name', name), styled('value', value)];
  const selected = Object.entries(selection).flatMap(([kind, name]) =>
    name === undefined ? [] : [row(kind, kind === 'kit' ? kitLabel(name) : name)],
  );
  const deletion = nextBuild.deletes === 'nothing' ? '' : 'deletes the cache and ';
  const verdict = nextBuild.reconfigures
    ? styled('warning', `It ${deletion}configures first`)
    : styled('passed', 'It does not configure');
  return sectionLines([
    [
      'Project',
      tableLines([
        ...selected,
        row('sources', explanation.sourceDirectory),
        row('build directory', explanation.buildDirectory),
        row('CMake', `${cmake.version}, ${cmake.path}`),
      ]),
    ],
    ['The next build', [[verdict, `, because ${nextBuild.reason}.`]]],
    [
      'Generator',
      [
        [styled('value', String(generator.value))],
        ['  from ', ...sourceOf(generator)],
        ...generator.losers.map((loser) => loserLine(`not ${String(loser.value)} (${loser.reason})`, loser)),
      ],
    ],
    ['Cache entries', explanation.cache.flatMap(decisionLines)],
    ['Environment', explanation.environment.flatMap(decisionLines)],
    ['Environment of builds, where it differs', explanation.buildEnvironment.flatMap(decisionLines)],
    ['Commands', [[commands.configure], [], [commands.build]]],
    ['Notes', explanation.notes.map((note) => [styled('warning', note)])],
  ]);
}

function decisionLines(decision: Decision): Line[] {
  return [
    [styled('name', decision.name), ' = ', styled('value', valueOf(decision))],
    ['  from ', ...sourceOf(decision)],
    ...decision.overrides.map((loser) => loserLine(`overrides ${valueOf(loser)}`, loser)),
  ];
}

function loserLine(text: string, loser: Claim): Line {
  return [`  ${text}, from `, ...sourceOf(loser)].map((part) =>
    typeof part === 'string' ? styled('dimmed', part) : { ...part, style: 'dimmed' },
  );
}

function valueOf({ value }: Claim): string {
  if (value === null) return '(unset)';
  return value === '' || /^\s|\s$|\p{Cc}/u.test(value) ? JSON.stringify(value) : value;
}

function sourceOf({ source, location }: Claim): Line {
  return location ? [`${source} (`, linkTo(location), ')'] : [source];
}
