import { explainRebuild } from '../core/explain/rebuild/rebuild';
import { rebuildLines } from '../core/explain/rebuild/rebuild-text';
import { plainText } from '../core/system/styled-text';
import { UsageError } from './call';
import { select } from './operations';
import type { Session } from './session';

export async function whyRebuild(session: Session): Promise<number> {
  const { project, call, screen, signal } = session;
  if (call.paths.length > 0) throw new UsageError('why takes a file or --rebuild, but not both.');
  await select(session);
  const rebuild = await explainRebuild(project, { targets: call.target, signal });
  screen.result(rebuild, rebuildLines(rebuild).map(plainText));
  return 0;
}
