import { writeTraceFile } from './chrome-trace';
import type { ConfigureProfile } from './configure-profile';

/** In Chrome's trace format. Unlike CMake's own file it is masked, of bounded size, and whole even if CMake died. */
export async function writeConfigureTrace(file: string, { spans }: ConfigureProfile): Promise<void> {
  const traceEvents = spans.map((span) => ({
    name: span.name,
    cat: 'cmake',
    ph: 'X',
    pid: 1,
    tid: 0,
    ts: Math.round(span.start * 1e6),
    dur: Math.round(span.seconds * 1e6),
    args:
      span.file === undefined ? {} : { functionArgs: span.args, location: `${span.file}:${span.line ?? 1}` },
  }));
  await writeTraceFile(file, JSON.stringify({ traceEvents }));
}
