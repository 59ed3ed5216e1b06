// Where a project spells its links out, reading its files gives what a trace would, at a fraction of the cost.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { locatorIn } from '../documents/document';
import { listsFileOf } from '../setup/project-context';
import { parseListFile } from '../syntax/parser';
import type { Argument, Command } from '../syntax/tree';
import { mapInSlices } from '../system/async';
import { statNow } from '../system/files';
import type { Call } from './call';
import type { Codemodel } from './codemodel';

const MAY_LINK = /link_libraries|add_(?:library|executable|dependencies)|cmake_language/i;
/** The files are not read in the order in which CMake ran them. */
const ORDER_FREE = /^(?:target_link_libraries|add_\w+)$/;

/** The calls that link targets, or make those that the reply lacks. `undefined` unless they are known for certain. */
export async function writtenCalls({
  snapshot,
  directories,
  inputs,
}: Codemodel): Promise<Call[] | undefined> {
  const listsFiles = new Set([...directories.keys()].map(listsFileOf));
  const calls: Call[][] = [];
  let isCertain = true as boolean;
  await mapInSlices(inputs, (file) => {
    if (!isCertain) return;
    const stats = statNow(file);
    if (stats?.isDirectory() || file.endsWith('.in')) return;
    const found = stats && stats.mtimeMs <= snapshot.generatedAt ? callsIn(file) : undefined;
    // Any other file may have been read without being run.
    isCertain = found !== undefined && (found.length === 0 || listsFiles.has(file));
    calls.push(found ?? []);
  });
  return isCertain ? calls.flat() : undefined;
}

function callsIn(file: string): Call[] | undefined {
  const text = readFileSync(file, 'utf8');
  if (!MAY_LINK.test(text)) return [];
  const { commands, blocks } = parseListFile(text);
  const linking = commands.filter(mayLink);
  const end = commands.find(({ id }) => id === 'return')?.start ?? Infinity;
  const outermost = blocks.filter(({ parent }) => !parent);
  const alwaysRuns = ({ start }: Command): boolean =>
    start < end &&
    !outermost.some(({ opener, closer }) => opener.start < start && start < (closer?.start ?? end));
  const isPlain = (command: Command): boolean =>
    ORDER_FREE.test(command.id) && command.args.every(isLiteral) && alwaysRuns(command);
  if (!linking.every(isPlain)) return undefined;

  const locate = locatorIn(file, text);
  return linking.map(({ id: command, args, start }) => ({
    command,
    args: args.map((argument) => argument.text),
    directory: path.dirname(file),
    frames: [{ file, line: locate(start).line, command }],
  }));
}

function mayLink({ id, args }: Command): boolean {
  switch (id) {
    case 'target_link_libraries':
    case 'link_libraries':
    case 'add_dependencies':
    case 'cmake_language':
      return true;
    case 'add_library':
    case 'add_executable':
      return (
        args.slice(1, 2).some((second) => !isLiteral(second)) ||
        args.slice(1, 3).some(({ text }) => /^(?:INTERFACE|ALIAS|IMPORTED)$/.test(text))
      );
    case 'set_property':
    case 'set_target_properties':
      return args.some(({ text }) => text.includes('LINK_LIBRARIES'));
    default:
      return false;
  }
}

function isLiteral({ text }: Argument): boolean {
  return !/[\\$]/.test(text);
}
