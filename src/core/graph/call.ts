import type { Frame } from '../driver/file-api/target-details';
import type { Place } from './target-graph';

/** A command that CMake ran. */
export interface Call {
  /** In lower case. */
  readonly command: string;
  /** With variables expanded. One may hold a whole list. */
  readonly args: readonly string[];
  /** The source directory that was being configured. */
  readonly directory: string;
  /** The call itself, followed by those of its directory that led to it. */
  readonly frames: readonly Frame[];
  /** As opposed to a macro, a function keeps its variables to itself. */
  readonly isInFunction?: boolean;
}

export function placeOf(frames: readonly Frame[]): Place {
  // Code that `cmake_language(EVAL)` runs is in no file.
  const [call, ...callers] = frames.filter(({ file, line }) => line > 0 && !file.endsWith(':EVAL'));
  if (!call) return {};
  const caller = callers.findLast(({ command }) => command !== 'include');
  return {
    file: call.file,
    line: call.line,
    ...(caller && { calledFrom: { file: caller.file, line: caller.line } }),
  };
}
