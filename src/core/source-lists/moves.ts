import path from 'node:path';
import type { TextEdit } from '../syntax/tree';
import { contains } from '../system/files';
import type { Call } from './calls';
import { baseOf, type Operand, pathOf, spell } from './operand';
import { sourceKindOf } from './source-kind';

/** A file or folder that was renamed or moved. */
export interface Move {
  readonly from: string;
  readonly to: string;
}

export function afterMoves(file: string, moves: readonly Move[]): string {
  const move = moves.find(({ from }) => contains(from, file));
  return move ? path.join(move.to, path.relative(move.from, file)) : file;
}

/** Rewrites the paths of a call that no longer lead where they did. `listed` are known to be files. */
export function respellings(call: Call, moves: readonly Move[], listed: ReadonlySet<Operand>): TextEdit[] {
  const directory = afterMoves(call.directory, moves);
  const hasMoved = afterMoves(call.script.file, moves) !== call.script.file;
  return call.operands.flatMap((operand, index) => {
    const file = pathOf(operand, call.directory);
    if (!file || !(listed.has(operand) || sourceKindOf(file) || takesPath(call, index))) return [];
    const oldBase = baseOf(operand, call.directory);
    // A variable such as CMAKE_CURRENT_SOURCE_DIR moves along with the script that uses it.
    const base = oldBase && hasMoved ? afterMoves(oldBase, moves) : oldBase;
    const leadsTo =
      base && oldBase ? path.join(base, path.relative(oldBase, file)) : pathOf(operand, directory);
    const target = afterMoves(file, moves);
    const { start, end } = operand.argument;
    return leadsTo === target ? [] : { start, end, text: spell(target, directory, operand, base) };
  });
}

/** Elsewhere a bare word that equals a folder's name is more likely a target. */
function takesPath({ command, operands }: Call, index: number): boolean {
  switch (command.id) {
    case 'add_subdirectory':
    case 'aux_source_directory':
      return index === 0;
    case 'include':
      return index === 0 && path.extname(operands[0]?.tail ?? '') !== '';
    case 'include_directories':
      return true;
    case 'target_include_directories':
      return index > 0;
    default:
      return false;
  }
}
