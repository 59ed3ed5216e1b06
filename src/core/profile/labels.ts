// Times and places as a profile shows them. The pages share this file, so it uses nothing of Node.
import type { Location } from '../system/location';
import type { BuildProfile } from './build-profile';

type Sources = Pick<BuildProfile, 'sourceDirectory'>;

export function describeTime(seconds: number): string {
  if (seconds < 0.00995) return `${Number((seconds * 1000).toPrecision(2))} ms`;
  if (seconds < 0.9995) return `${Math.round(seconds * 1000)} ms`;
  if (seconds < 59.995) return `${seconds.toFixed(2)} s`;
  const whole = Math.round(seconds);
  const minutes = Math.floor(whole / 60);
  return minutes < 60
    ? `${minutes} min ${whole % 60} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function describeShare(part: number, whole: number): string {
  return `${Math.round(whole > 0 ? (100 * part) / whole : 0)}%`;
}

export function describeCount(count: number, noun?: string): string {
  const number = count.toLocaleString('en');
  return noun === undefined ? number : `${number} ${noun}${count === 1 ? '' : 's'}`;
}

export function describeBuild({ label, endedAt }: BuildProfile): string {
  return [label, new Date(endedAt).toLocaleString()].filter(Boolean).join(' · ');
}

/** The part of a path below a folder. On Windows, CMake and VS Code differ in their slashes and drive letters. */
export function pathBelow(folder: string, file: string): string | undefined {
  const plain = (text: string): string =>
    text.replaceAll('\\', '/').replace(/^\w:/, (drive) => drive.toLowerCase());
  return plain(file).startsWith(`${plain(folder)}/`) ? file.slice(folder.length + 1) : undefined;
}

export function shortPath(file: string, { sourceDirectory }: Sources): string {
  return pathBelow(sourceDirectory, file) ?? file;
}

export function shortPlace({ file, line }: Partial<Location>, sources: Sources): string {
  return file === undefined ? '' : `${shortPath(file, sources)}:${line ?? 1}`;
}
