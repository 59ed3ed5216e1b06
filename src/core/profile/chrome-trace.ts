// A profile in Chrome's trace format. Viewers show its events, and its metadata holds the profile to read back.
import fs from 'node:fs/promises';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import * as z from 'zod';
import { messageOf, UserError } from '../system/errors';
import type { Secrets } from '../system/secrets';
import type { BuildProfile } from './build-profile';

const VERSION = 1;

const [text, number, flag] = [z.string(), z.number(), z.boolean()];
const location = z.object({ file: text, line: number, column: number.optional() }).optional();
const compilerTimes = z.array(z.object({ name: text, seconds: number, count: number, location }));
const profileSchema: z.ZodType<BuildProfile> = z.object({
  kind: z.enum(['last', 'full']),
  sourceDirectory: text,
  buildDirectory: text,
  label: text,
  endedAt: number,
  hasFailed: flag,
  seconds: number,
  workSeconds: number,
  lanes: number,
  cores: number,
  steps: z.array(
    z.object({
      output: text,
      target: text,
      kind: z.enum(['compile', 'link', 'custom']),
      start: number,
      seconds: number,
      lane: number,
      location,
    }),
  ),
  criticalPath: z.array(text),
  criticalSeconds: number,
  targets: z.array(z.object({ name: text, seconds: number, steps: number, location })),
  idle: z.array(z.object({ start: number, cores: number })),
  idleSeconds: number,
  headers: z.array(z.object({ file: text, seconds: number, steps: number, includedBy: number, isExternal: flag })),
  parsedHeaders: compilerTimes,
  templates: compilerTimes,
  notes: z.array(text),
});
const traceSchema = z.object({
  metadata: z.object({ cmakeWorkbench: z.object({ version: number, profile: z.unknown() }) }),
});

export async function writeTrace(file: string, profile: BuildProfile, secrets: Secrets): Promise<void> {
  const trace = {
    traceEvents: eventsOf(profile),
    displayTimeUnit: 'ms',
    metadata: { cmakeWorkbench: { version: VERSION, profile } },
  };
  try {
    await fs.mkdir(path.dirname(file), { recursive: true });
    await writeFileAtomic(file, `${secrets.toJson(trace)}\n`);
  } catch (error) {
    throw new UserError(`${file} cannot be written (${messageOf(error)}). Choose another file.`);
  }
}

export async function readTrace(file: string): Promise<BuildProfile> {
  const refusal = (reason: string): UserError =>
    new UserError(`${file} ${reason}. Choose a trace that was saved from a build profile.`);
  const content = await fs.readFile(file, 'utf8').catch((error: unknown) => {
    throw refusal(`cannot be read (${messageOf(error)})`);
  });
  let json: unknown;
  try {
    json = JSON.parse(content.trimStart());
  } catch {
    throw refusal('is cut short, or is not JSON');
  }
  const stored = traceSchema.safeParse(json).data?.metadata.cmakeWorkbench;
  if (!stored) throw refusal('holds no build profile of CMake Workbench');
  if (stored.version > VERSION)
    throw new UserError(`${file} was written by a later version of CMake Workbench. Update to read it.`);
  const profile = profileSchema.safeParse(stored.profile).data;
  if (!profile) throw refusal('is damaged');
  return profile;
}

function eventsOf({ steps, criticalPath, lanes }: BuildProfile): object[] {
  const critical = new Set(criticalPath);
  const microseconds = (seconds: number): number => Math.round(seconds * 1e6);
  return [
    ...steps
      .toSorted((a, b) => a.start - b.start)
      .map(({ output, target, kind, start, seconds, lane, location }) => ({
        name: output,
        cat: kind,
        ph: 'X',
        ts: microseconds(start),
        dur: microseconds(seconds),
        pid: 1,
        tid: lane + 1,
        args: { target, file: location?.file, isOnCriticalPath: critical.has(output) },
      })),
    ...Array.from({ length: lanes }, (_, lane) => ({
      name: 'thread_name',
      ph: 'M',
      ts: 0,
      pid: 1,
      tid: lane + 1,
      args: { name: `Job ${lane + 1}` },
    })),
  ];
}
