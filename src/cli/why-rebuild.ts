import { plainText } from '../core/system/styled-text';
import { select } from './operations';
import type { Session } from './session';

export async function whyRebuild(session: Session): Promise<number> {
  const { project, call, screen, signal } = session;
  const { explainRebuild } = await import('../core/explain/rebuild/rebuild');
  const { rebuildLines } = await import('../core/explain/rebuild/rebuild-text');
  await select(session);
  const rebuild = await explainRebuild(project, { targets: call.target, signal });
  screen.result(rebuild, rebuildLines(rebuild).map(plainText));
  return 0;
}
