import { describeLocation } from '../system/location';
import { alignColumns } from '../system/text';
import {
  describeKind,
  describeType,
  type GraphTarget,
  type Link,
  Links,
  locationOf,
  type Place,
  type TargetGraph,
} from './target-graph';

export const graphFormats = { text: asText, dot: asDot, mermaid: asMermaid };

/** Each target, and under it what it needs. */
function asText({ targets, links }: TargetGraph): string[] {
  const needs = new Links(links);
  const at = (place: Place): string => {
    const location = place.calledFrom ?? locationOf(place);
    return location ? describeLocation(location) : '';
  };
  return targets.flatMap((target) => [
    `${target.name} (${describeType(target)})  ${at(target)}`.trimEnd(),
    ...alignColumns(
      needs.of(target.name, 'needs').map((link) => [`  -> ${link.to}`, describeKind(link), at(link)]),
    ),
  ]);
}

function asDot({ targets, links }: TargetGraph): string[] {
  const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;
  const shapes: Partial<Record<string, string>> = { EXECUTABLE: 'box', UTILITY: 'hexagon' };
  const node = ({ name, type, isImported }: GraphTarget): string =>
    `  ${quoted(name)} [shape=${shapes[type] ?? 'ellipse'}${isImported ? ', style=dashed' : ''}];`;
  const edge = (link: Link): string =>
    `  ${quoted(link.from)} -> ${quoted(link.to)} [label=${quoted(describeKind(link))}${link.kind === 'order' ? ', style=dotted' : ''}];`;
  return ['digraph targets {', '  rankdir=LR;', ...targets.map(node), ...links.map(edge), '}'];
}

/** Mermaid takes few characters in an id, and reserves words such as `end`, so any other name gets a number. */
function asMermaid({ targets, links }: TargetGraph): string[] {
  const reserved =
    /^(?:end|graph|flowchart|subgraph|direction|style|linkStyle|class|classDef|click|call|href|default|interpolate|target\d+)$/;
  const isId = (name: string): boolean => /^[A-Za-z]\w*$/.test(name) && !reserved.test(name);
  const ids = new Map(targets.map(({ name }, index) => [name, isId(name) ? name : `target${index}`]));
  const idOf = (name: string): string => ids.get(name) ?? name;
  const node = ({ name }: GraphTarget): string =>
    `  ${idOf(name)}["${name.replace(/["#&<>`]/g, (character) => `#${character.charCodeAt(0)};`)}"]`;
  const edge = ({ from, to, kind, isUncertain }: Link): string =>
    `  ${idOf(from)} ${kind === 'order' ? '-.->' : '-->'}${isUncertain ? '|uncertain|' : ''} ${idOf(to)}`;
  return ['flowchart LR', ...targets.map(node), ...links.map(edge)];
}
