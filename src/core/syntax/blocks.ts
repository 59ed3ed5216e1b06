import type { Block, Command, SyntaxProblem } from './tree';

interface OpenBlock extends Block {
  readonly branches: Command[];
  closer?: Command;
}

const openers: ReadonlySet<string> = new Set(['if', 'foreach', 'while', 'function', 'macro', 'block']);

/** Pairs the commands that open and close blocks, and adds those without a partner to `problems`. */
export function matchBlocks(commands: readonly Command[], problems: SyntaxProblem[]): Block[] {
  const blocks: OpenBlock[] = [];
  const open: OpenBlock[] = [];
  // Counting spares a stray closer the search through every open block.
  const openCounts = new Map<string, number>();
  const count = (id: string, change: number) => openCounts.set(id, (openCounts.get(id) ?? 0) + change);
  const report = (command: Command, message: string) => problems.push({ ...command.nameSpan, message });

  for (const command of commands) {
    const { id } = command;
    if (openers.has(id)) {
      const block: OpenBlock = { opener: command, branches: [], parent: open.at(-1) };
      blocks.push(block);
      open.push(block);
      count(id, 1);
      continue;
    }
    const isBranch = id === 'else' || id === 'elseif';
    const openerId = isBranch ? 'if' : /^end(.+)/.exec(id)?.[1];
    if (!openerId || !openers.has(openerId)) continue;
    if (!openCounts.get(openerId)) {
      report(command, `${id}() has no matching ${openerId}().`);
      continue;
    }
    // Blocks that were left open inside the matching one end here.
    for (let block = open.pop(); block; block = open.pop()) {
      if (isBranch && block.opener.id === 'if') {
        if (block.branches.at(-1)?.id === 'else') report(command, `${id}() cannot follow else().`);
        block.branches.push(command);
        open.push(block);
        break;
      }
      count(block.opener.id, -1);
      if (block.opener.id === openerId) {
        block.closer = command;
        break;
      }
    }
  }
  for (const { opener, closer } of blocks) {
    if (!closer) report(opener, `${opener.id}() has no matching end${opener.id}().`);
  }
  return blocks;
}
