import { type CompletionItem, CompletionItemKind as Kind, InsertTextFormat } from 'vscode-languageserver';
import type { Topic } from '../help/entries';
import type { Help } from '../help/help';
import { describeEntry } from './describe';

/** What an item carries, so that its documentation need only be sent once it is looked at. */
export interface HelpReference {
  readonly uri: string;
  readonly topic: Topic;
  readonly name: string;
}

const KINDS: Readonly<Record<Topic, Kind>> = {
  command: Kind.Function,
  variable: Kind.Variable,
  property: Kind.Property,
  module: Kind.Module,
  policy: Kind.Constant,
  expression: Kind.Operator,
};

export function helpItems(help: Help, topic: Topic, uri: string): CompletionItem[] {
  return help.all(topic).flatMap(({ name }) => {
    const data: HelpReference = { uri, topic, name };
    const labels = name.includes('<LANG>')
      ? ['C', 'CXX', '<LANG>'].map((language) => name.replace('<LANG>', language))
      : [name];
    return labels.map((label) => ({ label, kind: KINDS[topic], data, ...snippetFor(label) }));
  });
}

export function withDocumentation(
  item: CompletionItem,
  { topic, name }: HelpReference,
  help: Help,
): CompletionItem {
  const entry = help.find(topic, name);
  return entry ? { ...item, documentation: { kind: 'markdown', value: describeEntry(entry) } } : item;
}

/** A placeholder such as `<CONFIG>` becomes a tab stop. */
function snippetFor(label: string): Partial<CompletionItem> {
  let stop = 0;
  const insertText = label.replace(/<([^>]*)>/g, (_, placeholder: string) => `\${${++stop}:${placeholder}}`);
  return stop === 0 ? {} : { insertText, insertTextFormat: InsertTextFormat.Snippet };
}
