import type { Block } from '../../core/syntax/tree';
import type { Source } from '../sources/source';
import { enclosing, isCallable, type Mention } from './mentions';
import { type Role, rolesIn } from './roles';

/**
 * Tells what a project's own commands do with a name that they are given: `add_library(${name})` in a
 * function makes its argument a target, and `set(${out} … PARENT_SCOPE)` a variable.
 */
export class Wrappers {
  private readonly callables = new Map<string, { source: Source; block: Block }>();
  private readonly roles = new Map<string, Role | undefined>();

  constructor(sources: Iterable<Source>) {
    for (const source of sources) {
      for (const block of source.syntax.blocks.filter(isCallable)) {
        this.callables.set(block.opener.args[0]?.text.toLowerCase() ?? '', { source, block });
      }
    }
  }

  roleOf({ role, command, argumentIndex = 0 }: Mention): Role | undefined {
    return role ?? this.parameterRole(command.id, argumentIndex);
  }

  private parameterRole(id: string, index: number): Role | undefined {
    if (!this.callables.has(id)) return undefined;
    const key = `${id} ${index}`;
    if (!this.roles.has(key)) {
      // Entered first, so that a recursive function ends the search.
      this.roles.set(key, undefined);
      const roles = this.rolesInBody(id, index);
      this.roles.set(key, roles.find(({ access }) => access === 'define') ?? roles[0]);
    }
    return this.roles.get(key);
  }

  private rolesInBody(id: string, index: number): Role[] {
    const { source, block } = this.callables.get(id) ?? {};
    const parameter = block?.opener.args[index + 1]?.text;
    if (!source || !block || parameter === undefined) return [];
    return (source.mentions.get(parameter.toLowerCase()) ?? [])
      .filter((mention) => [...enclosing(mention.block)].includes(block))
      .flatMap(({ command }) => {
        const position = command.args.findIndex(({ text }) => text === `\${${parameter}}`);
        const argument = command.args[position];
        if (!argument) return [];
        const role = rolesIn(command)?.get(argument) ?? this.parameterRole(command.id, position);
        // A condition takes a value as readily as a name.
        if (
          !role ||
          role.access === 'bind' ||
          (role.kind === 'variable' && /^(else)?if$|^while$/.test(command.id))
        )
          return [];
        // The function's parent scope is the caller's own.
        return [role.beyond === 'parent' ? { kind: role.kind, access: role.access } : role];
      });
  }
}
