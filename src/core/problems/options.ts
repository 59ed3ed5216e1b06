import type { Severity } from './problem';

export type ParserId = 'cmake' | 'gcc' | 'gnuld' | 'msvc' | 'ghs' | 'diab' | 'iar' | 'iwyu';

/** An entry of `cmake.additionalBuildProblemMatchers`. Numbers name groups of the regular expression. */
export interface CustomMatcher {
  readonly name: string;
  readonly regexp: string;
  readonly file?: number;
  readonly line?: number;
  readonly column?: number;
  readonly severity?: number | Severity;
  readonly message?: number;
  readonly code?: number;
}

export interface ParseOptions {
  readonly sourceDirectory: string;
  readonly buildDirectory: string;
  readonly parsers: readonly ParserId[];
  readonly matchers: readonly CustomMatcher[];
  readonly platform: NodeJS.Platform;
  readonly warn: (message: string) => void;
}
