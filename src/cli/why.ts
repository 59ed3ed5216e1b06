import path from 'node:path';
import { explainFile } from '../core/explain/file-explanation';
import { fileExplanationLines } from '../core/explain/file-explanation-text';
import { explainRebuild } from '../core/explain/rebuild/rebuild';
import { rebuildLines } from '../core/explain/rebuild/rebuild-text';
import { isFile } from '../core/system/files';
import { plainText } from '../core/system/styled-text';
import { UsageError } from './call';
import { select } from './operations';
import type { Session } from './session';

export function why(session: Session): Promise<number> {
  return session.call.rebuild ? whyRebuild(session) : whyFile(session);
}

async function whyFile(session: Session): Promise<number> {
  const { project, workspace, call, screen, signal } = session;
  const [written, extra] = call.paths;
  if (written === undefined || extra !== undefined) throw new UsageError('why takes one file, or --rebuild.');
  const [target, second] = call.target ?? [];
  if (second !== undefined) throw new UsageError('why takes one --target for a file.');
  // With --folder, a path may be meant from there.
  const file = path.resolve((await isFile(written)) ? '.' : workspace.folder.path, written);

  await select(session);
  const explanation = await explainFile(project, file, { target, signal });
  if (explanation.otherTargets.length > 0 && target === undefined)
    screen.info('Several targets have this file. To choose another, give --target.');
  screen.result(explanation, fileExplanationLines(explanation, process.cwd()).map(plainText));
  return 0;
}

async function whyRebuild(session: Session): Promise<number> {
  const { project, call, screen, signal } = session;
  if (call.paths.length > 0) throw new UsageError('why takes a file or --rebuild, but not both.');
  await select(session);
  const rebuild = await explainRebuild(project, { targets: call.target, signal });
  screen.result(rebuild, rebuildLines(rebuild).map(plainText));
  return 0;
}
