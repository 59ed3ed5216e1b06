import type { FindingBuffer, Parser } from '../finding-buffer';
import type { ParserId } from '../options';
import { cmakeParser } from './cmake';
import { diabParser } from './diab';
import { gccParser } from './gcc';
import { gfortranParser } from './gfortran';
import { ghsParser } from './ghs';
import { gnuLdParser } from './gnu-ld';
import { iarParser } from './iar';
import { iwyuParser } from './iwyu';
import { lldParser } from './lld';
import { msvcParser } from './msvc';

// Order matters: CMake quotes other tools in its messages, and some linker lines look like a compiler's.
const PARSERS: readonly (readonly [ParserId, (findings: FindingBuffer) => Parser])[] = [
  ['cmake', cmakeParser],
  ['iwyu', iwyuParser],
  ['gnuld', lldParser],
  ['gnuld', gnuLdParser],
  ['gcc', gfortranParser],
  ['gcc', gccParser],
  ['msvc', msvcParser],
  ['ghs', ghsParser],
  ['diab', diabParser],
  ['iar', iarParser],
];

/** A parser for one stream, which offers each line to the enabled parsers until one claims it. */
export function combinedParser(enabled: readonly ParserId[], findings: FindingBuffer): Parser {
  const parsers = PARSERS.filter(([id]) => enabled.includes(id)).map(([, create]) => create(findings));
  return (line) => parsers.some((parse) => parse(line));
}
