import fs from 'node:fs/promises';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { mapConcurrently, Sequence } from '../system/async';
import { type Environment, searchPathOf } from '../system/environment';
import { CancelledError, messageOf } from '../system/errors';
import { isFile } from '../system/files';
import type { Host, Log } from '../system/host';
import { captureProcess } from '../system/process';
import type { KitDefinition } from './kit';

const PROBE_TIMEOUT_MS = 5000;
const PARALLEL_PROBES = 16;
const DRIVER_NAME = /^(.+-)?(gcc|clang-cl|clang)((?:-mp)?(?:-?\d+(?:\.\d+)*)?(?:-posix|-win32)?(?:\.exe)?)$/i;
const cxxDrivers: Record<string, string> = { gcc: 'g++', clang: 'clang++', 'clang-cl': 'clang-cl' };

interface CompilerIdentity {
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

/** A program that is named like a C compiler, and where its C++ twin would be. */
interface Driver {
  readonly file: string;
  readonly family: string;
  readonly cxxFile: string;
}

export interface CompilerScan {
  readonly kits: readonly KitDefinition[];
  /** Compilers that exist but gave no answer, so that nothing is known about their kits. */
  readonly unanswered: readonly string[];
}

/** Finds GCC and Clang on PATH and in `moreFolders`. Of those that get the same name, the first on PATH wins. */
export async function scanCompilers(
  host: Host,
  log: Log,
  moreFolders: readonly string[],
): Promise<CompilerScan> {
  const folders = [
    ...searchPathOf(host.environment),
    ...moreFolders.flatMap((dir) => [dir, path.join(dir, 'bin')]),
  ];
  const drivers = await Promise.all(
    [...new Set(folders.filter((dir) => path.isAbsolute(dir)))].map(driversIn),
  );

  const unanswered: string[] = [];
  // Starting a process blocks the thread for a while, so each start gets a turn of its own.
  const starts = new Sequence();
  const probed = await mapConcurrently(drivers.flat(), PARALLEL_PROBES, async (driver) => {
    try {
      await starts.run(() => setImmediate());
      const identity = await probeCompiler(host, driver.file, host.environment);
      return identity && (await kitFor(driver, identity, host));
    } catch (error) {
      if (error instanceof CancelledError) throw error;
      log.warn(`Skipped a compiler: ${messageOf(error)}`);
      unanswered.push(driver.file);
      return undefined;
    }
  });

  const kits = new Map<string, KitDefinition>();
  for (const kit of probed) {
    const earlier = kit && kits.get(kit.name);
    if (kit && (!earlier || (!earlier.compilers?.CXX && kit.compilers?.CXX))) kits.set(kit.name, kit);
  }
  return { kits: [...kits.values()], unanswered };
}

/** Plain names come first, so that a kit uses `gcc` rather than its alias `x86_64-linux-gnu-gcc-12`. */
async function driversIn(folder: string): Promise<Driver[]> {
  const names = await fs.readdir(folder).catch(() => []);
  const drivers = names.flatMap((name) => {
    const [, prefix = '', family, suffix = ''] = DRIVER_NAME.exec(name) ?? [];
    const cxx = family && cxxDrivers[family.toLowerCase()];
    if (!cxx) return [];
    const [file, cxxFile] = [path.join(folder, name), path.join(folder, prefix + cxx + suffix)];
    return [{ file, cxxFile, family: family.toLowerCase() }];
  });
  // By family first: on macOS `gcc` is Clang, and the kit should use the name `clang`.
  return drivers.sort((a, b) => a.family.localeCompare(b.family) || a.file.length - b.file.length);
}

async function kitFor(driver: Driver, identity: CompilerIdentity, host: Host): Promise<KitDefinition> {
  const vendor = driver.family === 'clang-cl' ? 'Clang-cl' : identity.vendor;
  const hasMinGWMake =
    host.platform === 'win32' && (await isFile(path.join(path.dirname(driver.file), 'mingw32-make.exe')));
  return {
    name: `${vendor} ${identity.version} ${identity.triple}`,
    compilers: { C: driver.file, ...((await isFile(driver.cxxFile)) && { CXX: driver.cxxFile }) },
    ...(hasMinGWMake && { preferredGenerator: { name: 'MinGW Makefiles' } }),
  };
}
