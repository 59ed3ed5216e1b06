// A terminal does not tell when a command has ended. So the program starts through a script that does, and that then
// shows the reports.
import fs from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { withTemporaryFile } from '../documents/text-file';
import type { Review } from '../launch/instrument';
import type { Launch } from '../launch/launch';
import type { WatchedLaunch } from '../launch/launch-beside';
import { isFile } from '../system/files';
import { commandLine, quote } from '../system/quoting';

const POLL_MS = 100;
/** How long each side waits for the other, once the program has ended. */
const MAX_POLLS = 50;

/**
 * `start` types the launch into a terminal, and resolves to a test of whether that terminal is gone. The result is
 * missing if the program has not ended by then.
 */
export async function runThroughScript(
  watched: WatchedLaunch,
  start: (launch: Launch) => Promise<() => boolean>,
): Promise<Review | undefined> {
  const { launch, variables } = watched;
  const isWindows = launch.environment.platform === 'win32';
  const script = (isWindows ? batchScript : shellScript)(launch.launchers ?? [], variables);
  return withTemporaryFile(isWindows ? 'check.cmd' : 'check.sh', script, async (file) => {
    const [ended, report] = [`${file}.ended`, path.join(path.dirname(file), 'report')];
    let review: Review | undefined;
    try {
      const isGone = await start({ ...launch, launchers: isWindows ? [file] : ['/bin/sh', file] });
      while (!(await isFile(ended)) && !isGone()) await sleep(POLL_MS);
    } finally {
      review = await watched.finish();
    }
    if (!(await isFile(ended))) return undefined;
    await fs.writeFile(report, (review?.output ?? []).map((line) => `${line}\n`).join(''));
    await fs.rename(report, `${file}.report`);
    // The script deletes it when it has shown the report.
    for (let polls = 0; polls < MAX_POLLS && (await isFile(ended)); polls++) await sleep(POLL_MS);
    return review;
  });
}

type Variables = WatchedLaunch['variables'];

/** The trap lets the script outlive a Ctrl+C that ends the program. */
function shellScript(launchers: readonly string[], variables: Variables): string {
  const exports = Object.entries(variables).map(([name, value]) => `export ${name}=${quote(value, 'posix')}`);
  return `trap : INT
(
${exports.join('\n')}
exec ${commandLine(launchers, 'posix')} "$@"
)
code=$?
: >"$0.ended"
polls=0
while [ ! -e "$0.report" ] && [ $((polls += 1)) -lt ${MAX_POLLS} ]; do sleep ${POLL_MS / 1000}; done
cat "$0.report" >&2
rm -f "$0.ended"
exit $code
`;
}

function batchScript(launchers: readonly string[], variables: Variables): string {
  const sets = Object.entries(variables).map(([name, value]) => `set ${name}=${value.replaceAll('%', '%%')}`);
  const run = `${commandLine(launchers, 'cmd')} %*`;
  return ['@echo off', 'setlocal', ...sets, run, 'type nul >"%~f0.ended" & exit /b %errorlevel%', ''].join(
    '\r\n',
  );
}
