import path from 'node:path';
import * as vscode from 'vscode';
import type { Ask, Subject } from '../../core/source-lists/placement';
import type { SourceList } from '../../core/source-lists/source-list';
import { pick } from '../pick';
import { positionIn } from './scripts';

export function askAbout(file: string): Ask {
  return (subject, options) =>
    pick(
      options.map((list) => ({ label: labelOf(list, subject), description: placeOf(list), value: list })),
      { placeholder: `Select the ${subject} to add ${path.basename(file)} to` },
    );
}

function labelOf({ name, scope, call }: SourceList, subject: Subject): string {
  if (subject === 'scope') return scope || `After ${name}`;
  return subject === 'command' ? `${call.command.name}(${name})` : name;
}

function placeOf({ call: { script }, heading }: SourceList): string {
  return `${vscode.workspace.asRelativePath(script.file)}:${positionIn(script, heading.argument.start).line + 1}`;
}
