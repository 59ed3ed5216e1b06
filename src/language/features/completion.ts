import fs from 'node:fs/promises';
import { type CompletionItem, CompletionItemKind as Kind } from 'vscode-languageserver';
import type { Topic } from '../help/entries';
import type { Help } from '../help/help';
import { type SymbolKind, rolesIn } from '../symbols/roles';
import type { Cursor } from './cursor';
import { helpItems } from './help-items';

const KINDS = { command: Kind.Function, variable: Kind.Variable, target: Kind.Class };

export async function complete(cursor: Cursor, help: Help): Promise<CompletionItem[]> {
  const { source, offset } = cursor;
  if (cursor.isInComment || cursor.argument?.kind === 'bracket') return [];
  const [typed, groups] = await candidates(cursor, help);
  const range = source.rangeOf({ start: offset - typed.length, end: offset });
  const items = new Map<string, CompletionItem>();
  for (const [rank, group] of groups.entries()) {
    for (const { insertText, ...item } of group) {
      if (items.has(item.label)) continue;
      const textEdit = { range, newText: insertText ?? item.label };
      items.set(item.label, { ...item, textEdit, sortText: `${rank}${item.label}` });
    }
  }
  return [...items.values()];
}

/** The text to replace, and what may replace it, in groups from the likeliest down. */
async function candidates(cursor: Cursor, help: Help): Promise<[string, CompletionItem[][]]> {
  const { command, textBefore, expectedTopic, source, offset } = cursor;
  const builtIn = (topic: Topic): CompletionItem[] => helpItems(help, topic, source.uri);
  const definitions = cursor.symbols
    .visibleFrom(source, offset)
    .filter((other) => other.source !== source || offset < other.start || offset > other.end);
  const own = (kind: SymbolKind): CompletionItem[] =>
    definitions
      .filter(({ role }) => role.kind === kind)
      .map(({ name, command: { id } }) => ({ label: name, kind: KINDS[kind], detail: id }));

  const word = endOf(textBefore, /[\w.+:-]/);
  const lead = textBefore.slice(0, textBefore.length - word.length);
  if (!command) return [word, lead.trim() === '' ? [own('command'), builtIn('command')] : []];
  if (/\$(CACHE)?\{$/.test(lead)) return [word, [own('variable'), builtIn('variable')]];
  if (lead.endsWith('$ENV{'))
    return [word, [Object.keys(process.env).map((label) => ({ label, kind: Kind.Variable }))]];
  if (lead.endsWith('$<')) {
    const [name = '', ...rest] = word.split(':');
    if (rest.length === 0) return [word, [builtIn('expression')]];
    return [rest.join(':'), name.startsWith('TARGET_') ? [own('target')] : []];
  }
  if (/\$<TARGET_PROPERTY:.*,$/.test(lead)) return [word, [builtIn('property')]];
  if (lead.endsWith('/')) return [word, [await pathItems(cursor, endOf(lead, /[^\s"();]/))]];

  if (expectedTopic === 'module') {
    const modules = modulesFor(command.id, builtIn('module'));
    return [word, [modules, command.id === 'include' ? await pathItems(cursor, '') : []]];
  }
  if (expectedTopic) return [word, [builtIn(expectedTopic)]];
  const keywords = [...cursor.keywords(help)].map(([label, value]): CompletionItem => ({
    label,
    kind: Kind.Keyword,
    documentation: { kind: 'markdown', value },
  }));
  const kind = kindExpectedAt(cursor);
  if (kind) return [word, [keywords, own(kind), kind === 'target' ? [] : builtIn(kind)]];
  return [word, [keywords, await pathItems(cursor, ''), own('target')]];
}

/** Tries a word at the cursor, to see what the command would take it for. */
function kindExpectedAt({ command, preceding, offset }: Cursor): SymbolKind | undefined {
  const probe = {
    kind: 'unquoted',
    text: 'name',
    textStart: offset,
    start: offset,
    end: offset,
    references: [],
  } as const;
  return command && rolesIn({ ...command, args: [...preceding, probe] })?.get(probe)?.kind;
}

/** `find_package(ZLIB)` loads the module FindZLIB. */
function modulesFor(command: string, modules: CompletionItem[]): CompletionItem[] {
  if (command === 'include') return modules;
  return modules
    .filter(({ label }) => label.startsWith('Find'))
    .map((item) => ({ ...item, label: item.label.slice('Find'.length) }));
}

async function pathItems(
  { graph, source, argument }: Cursor,
  writtenFolder: string,
): Promise<CompletionItem[]> {
  const listings = await Promise.all(
    graph
      .pathsMeantBy(writtenFolder, source)
      .map((folder) => fs.readdir(folder, { withFileTypes: true }).catch(() => [])),
  );
  return listings
    .flat()
    .filter(({ name }) => !name.startsWith('.'))
    .map((entry) => ({
      label: entry.name,
      kind: entry.isDirectory() ? Kind.Folder : Kind.File,
      insertText: entry.name.replace(argument?.kind === 'quoted' ? /["\\$]/g : /[\s"\\$#();]/g, '\\$&'),
    }));
}

function endOf(text: string, character: RegExp): string {
  let start = text.length;
  while (character.test(text.charAt(start - 1))) start--;
  return text.slice(start);
}
