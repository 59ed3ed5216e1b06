import type { Environment } from '../system/environment';
import type { Host } from '../system/host';
import { captureProcess } from '../system/process';

const PROBE_TIMEOUT_MS = 5000;

export interface CompilerIdentity {
  readonly vendor: 'GCC' | 'Clang';
  readonly version: string;
  readonly triple: string;
}

/** Asks a compiler what it is. `undefined` if it is neither GCC nor Clang. */
export async function probeCompiler(
  host: Host,
  command: string,
  environment: Environment,
): Promise<CompilerIdentity | undefined> {
  const inEnglish = environment.with(Object.entries({ LC_ALL: 'C', LANG: 'C', LANGUAGE: undefined }));
  // The exit code is no guide: clang-cl answers, then complains that it has no input.
  const { stdout, stderr } = await captureProcess(
    host,
    { command, args: ['-v'], environment: inEnglish },
    { timeoutMs: PROBE_TIMEOUT_MS },
  );
  return parseCompilerBanner(stderr + stdout);
}

export function parseCompilerBanner(banner: string): CompilerIdentity | undefined {
  const [, family, version] = /\b(gcc|clang|LLVM) version (\d+(?:\.\d+)*)/.exec(banner) ?? [];
  const triple = /^Target: (\S+)/m.exec(banner)?.[1];
  if (!version || !triple) return undefined;
  return { vendor: family === 'gcc' ? 'GCC' : 'Clang', version, triple };
}
