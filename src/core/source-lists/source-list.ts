import type { Settings } from '../settings/settings';
import type { Call, Operand } from './calls';
import { indexOfMatch } from './globs';

/** A run of arguments that are sources. */
interface Section {
  /** The words that introduce it, such as `PUBLIC FILE_SET HEADERS`. */
  readonly scope: string;
  /** The `TYPE` of a file set. */
  readonly fileSetType?: string;
  /** The argument before its first item. */
  readonly heading: Operand;
  readonly items: Operand[];
}

export interface SourceList extends Section {
  readonly call: Call;
  readonly owner: 'target' | 'variable';
  readonly name: string;
  /** Its place in the setting that names such commands or variables, or -1. */
  readonly priority: number;
}

const keyword = /^[A-Z][A-Z\d_]*$/;
const targetOption = /^(?:WIN32|MACOSX_BUNDLE|EXCLUDE_FROM_ALL|STATIC|SHARED|MODULE|OBJECT|INTERFACE)$/;
const wordOf = (operand: Operand | undefined): string => operand?.value ?? operand?.argument.text ?? '';

export function sourceListsOf(calls: readonly Call[], settings: Settings): SourceList[] {
  const commands = settings.get('modifyLists.targetSourceCommands').map((name) => name.toLowerCase());
  const variables = settings.get('modifyLists.sourceVariables');
  const keywords = settings.get('modifyLists.sourceListKeywords');
  return calls.flatMap((call): SourceList[] => {
    const { command, operands } = call;
    if (command.id === 'set' || command.id === 'list') {
      const name = wordOf(operands[command.id === 'set' ? 0 : 1]);
      const priority = indexOfMatch(variables, name);
      const owner = 'variable';
      return variableSections(call).map((section) => ({ ...section, call, owner, name, priority }));
    }
    const priority = indexOfMatch(commands, command.id);
    if (priority < 0) return [];
    const name = wordOf(operands[wordOf(operands[0]) === 'NAME' ? 1 : 0]);
    const owner = 'target';
    return targetSections(call, keywords).map((section) => ({ ...section, call, owner, name, priority }));
  });
}

function variableSections({ command, operands }: Call): Section[] {
  const words = operands.map(wordOf);
  if (command.id === 'set') {
    const end = words.findIndex((word) => word === 'CACHE' || word === 'PARENT_SCOPE');
    return sectionFrom(end < 0 ? operands : operands.slice(0, end));
  }
  if (words[0] === 'INSERT') return sectionFrom(operands.slice(2));
  return words[0] === 'APPEND' || words[0] === 'PREPEND' ? sectionFrom(operands.slice(1)) : [];
}

function targetSections({ command, operands }: Call, keywords: readonly string[]): Section[] {
  if (command.id === 'target_sources') return scopedSections(operands);
  if (command.id !== 'add_executable' && command.id !== 'add_library')
    return keywordSections(operands, keywords);
  const words = operands.map(wordOf);
  if (words.includes('IMPORTED') || words.includes('ALIAS')) return [];
  const lastOption = words.findLastIndex((word) => targetOption.test(word));
  return sectionFrom(operands.slice(Math.max(0, lastOption)), words[1] === 'INTERFACE' ? 'INTERFACE' : '');
}

function scopedSections(operands: readonly Operand[]): Section[] {
  const sections: Section[] = [];
  let current: Section | undefined;
  let [visibility, fileSet, fileSetType] = ['', '', ''];
  for (const [index, heading] of operands.entries()) {
    const [word, next] = [wordOf(heading), wordOf(operands[index + 1])];
    if (word === 'PRIVATE' || word === 'PUBLIC' || word === 'INTERFACE') {
      visibility = word;
      current = { scope: word, heading, items: [] };
      if (next !== 'FILE_SET') sections.push(current);
    } else if (word === 'FILE_SET') {
      [current, fileSet, fileSetType] = [undefined, next, next === 'CXX_MODULES' ? next : 'HEADERS'];
    } else if (word === 'TYPE' || word === 'BASE_DIRS') {
      current = undefined;
      if (word === 'TYPE') fileSetType = next;
    } else if (word === 'FILES') {
      current = { scope: `${visibility} FILE_SET ${fileSet}`, fileSetType, heading, items: [] };
      sections.push(current);
    } else {
      current?.items.push(heading);
    }
  }
  return sections;
}

/** The project's own commands take sources after keywords, or else straight after the target. */
function keywordSections(operands: readonly Operand[], keywords: readonly string[]): Section[] {
  const sections: Section[] = [];
  let current: Section | undefined;
  for (const [index, heading] of operands.entries()) {
    const word = heading.argument.text;
    const isNamed = indexOfMatch(keywords, word) >= 0;
    if (isNamed || keyword.test(word)) {
      current = { scope: word, heading, items: [] };
      if (isNamed || (keywords.length === 0 && word !== 'NAME')) sections.push(current);
    } else if (index === 0) {
      current = { scope: '', heading, items: [] };
      sections.push(current);
    } else {
      current?.items.push(heading);
    }
  }
  return sections.filter(({ scope, items }) => scope !== '' || items.length > 0 || operands.length === 1);
}

function sectionFrom([heading, ...items]: readonly Operand[], scope = ''): Section[] {
  return heading ? [{ scope, heading, items }] : [];
}
