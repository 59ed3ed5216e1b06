import path from 'node:path';
import * as vscode from 'vscode';
import type { Project } from '../../core/project/project';
import { Sequence } from '../../core/system/async';
import { openSetting, UserError } from '../../core/system/errors';
import { combine, type Disposable } from '../../core/system/events';
import { contains, isFile } from '../../core/system/files';
import { folderArgument } from '../commands/arguments';
import type { Handlers } from '../commands/catalog';
import type { Services } from '../services';
import { followCreation, followDeletion, followMoves } from './file-events';
import { askAbout } from './questions';
import { applyEdits, readLists } from './scripts';

/** Keeps the source lists of CMake files in step with the files, by command and after file operations. */
export class SourceLists implements Disposable {
  readonly commands: Handlers<'Source lists'> = {
    'cmake.addFileToCMakeLists': (file) => this.add(fileArgument(file)),
    'cmake.removeFileFromCMakeLists': (file) => this.remove(fileArgument(file)),
  };

  /** Each edit is planned on the text that the one before it left. */
  private readonly reactions = new Sequence();
  private readonly subscriptions: Disposable;

  constructor(private readonly services: Services) {
    // The `onWill…` events would hold the operation up while a question is open.
    this.subscriptions = combine(
      vscode.workspace.onDidCreateFiles(({ files }) =>
        this.react(pathsOf(files), (file) => [file], followCreation),
      ),
      vscode.workspace.onDidDeleteFiles(({ files }) =>
        this.react(pathsOf(files), (file) => [file], followDeletion),
      ),
      vscode.workspace.onDidRenameFiles(({ files }) => {
        const moves = files.flatMap(({ oldUri, newUri }) => {
          const [from, to] = pathsOf([oldUri, newUri]);
          return from && to ? { from, to } : [];
        });
        this.react(moves, ({ from, to }) => [from, to], followMoves);
      }),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async add(file: string): Promise<boolean> {
    if (!(await isFile(file))) throw new UserError(`${file} is not a file.`);
    const project = await this.services.projects.resolve(file);
    const lists = await readLists(project, [file]);
    const name = path.basename(file);
    if (lists.isGlobbed(file)) return this.decline(`${name} needs no entry, since a glob finds it.`);
    if (lists.isListed(file)) return this.decline(`${name} is already listed.`);
    const edits = await lists.add([file], askAbout);
    if (edits.length === 0) {
      throw new UserError(
        `No target can take ${name}. If the project makes its targets with commands of its own, name them in cmake.modifyLists.targetSourceCommands.`,
        openSetting('cmake.modifyLists.targetSourceCommands'),
      );
    }
    const mode = project.workspace.settings().get('modifyLists.addNewSourceFiles');
    return applyEdits(edits, 'Add to CMake lists', mode === 'ask');
  }

  private async remove(file: string): Promise<boolean> {
    const project = await this.services.projects.resolve(file);
    const lists = await readLists(project, [file]);
    const edits = lists.remove([file]);
    if (edits.length === 0) {
      const reason = lists.isGlobbed(file)
        ? 'is found by a glob, and has no entry to remove'
        : 'is in no source list';
      return this.decline(`${path.basename(file)} ${reason}.`);
    }
    const mode = project.workspace.settings().get('modifyLists.removeDeletedSourceFiles');
    return applyEdits(edits, 'Remove from CMake lists', mode === 'ask');
  }

  private decline(reason: string): false {
    void this.services.notifier.show('info', reason);
    return false;
  }

  /** Hands each project the changes that touch it. */
  private react<Change>(
    changes: readonly Change[],
    pathsIn: (change: Change) => string[],
    follow: (project: Project, changes: readonly Change[]) => Promise<void>,
  ): void {
    const { projects, notifier } = this.services;
    void this.reactions.run(async () => {
      await projects.whenReady();
      const innermostFirst = projects.usable.toSorted(
        (a, b) => b.sourceDirectory.length - a.sourceDirectory.length,
      );
      const ownerOf = (file: string): Project | undefined =>
        innermostFirst.find(({ sourceDirectory }) => contains(sourceDirectory, file));
      for (const project of innermostFirst) {
        const own = changes.filter((change) => pathsIn(change).some((file) => ownerOf(file) === project));
        if (own.length > 0) await follow(project, own).catch((error: unknown) => notifier.report(error));
      }
    });
  }
}

function fileArgument(argument: unknown): string {
  const active = vscode.window.activeTextEditor?.document.uri;
  const file = folderArgument(argument) ?? (active?.scheme === 'file' ? active.fsPath : undefined);
  if (file === undefined) throw new UserError('Open a saved source file first.');
  if (!path.isAbsolute(file)) throw new UserError(`"${file}" is not an absolute path.`);
  return path.normalize(file);
}

function pathsOf(uris: readonly vscode.Uri[]): string[] {
  return uris.filter(({ scheme }) => scheme === 'file').map(({ fsPath }) => fsPath);
}
