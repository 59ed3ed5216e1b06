// Reads from C++ sources what a program does with its command line. It is no compiler: what it cannot follow, it denies.
import type { Framework } from './framework';

const NOT_CODE =
  /\/\/.*|\/\*[\s\S]*?\*\/|R"(\w*)\([\s\S]*?\)\1"|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'|^[ \t]*#[ \t]*if[ \t]+0\b[\s\S]*?^[ \t]*#[ \t]*(?:else|endif)/gm;
const DEFINITION = /\b(\w+)\s*\(([^(){};]*)\)\s*(?:(?:->\s*int|noexcept|try)\s*)*\{/g;
const MAIN = /^(?:w|_t)?main$/;
const TAKES_COMMAND_LINE = /\bint\b[^,]*,[^,]*\*[^,]*[*[]/;
/** How many functions may stand between `main` and the framework. */
const MAX_DEPTH = 2;

/** `main`, or a function that can be given its arguments. */
interface Receiver {
  readonly name: string;
  /** The statements that use its parameters. */
  readonly uses: readonly string[];
  /** It stands inside an `#if`, so it may not be compiled. */
  readonly isConditional: boolean;
}

export interface SourceSummary {
  /** Without comments and strings. Empty if there are no receivers. */
  readonly code: string;
  readonly macros: readonly string[];
  readonly receivers: readonly Receiver[];
}

export function summarize(text: string): SourceSummary {
  const code = text.replace(NOT_CODE, ' ');
  const receivers = [...code.matchAll(DEFINITION)]
    .filter(([, name = '', parameters = '']) => MAIN.test(name) || TAKES_COMMAND_LINE.test(parameters))
    .map(({ 0: head, 1: name = '', 2: parameters = '', index }) => {
      const names = parameters.split(',', 2).flatMap((one) => /(\w+)[\s[\]]*$/.exec(one)?.[1] ?? []);
      const isUse = (statement: string): boolean =>
        names.some((one) => !/^(?:int|void)$/.test(one) && new RegExp(`\\b${one}\\b`).test(statement));
      const countBefore = (directive: RegExp): number => code.slice(0, index).match(directive)?.length ?? 0;
      return {
        name,
        uses: bodyAt(code, index + head.length)
          .split(';')
          .filter(isUse),
        isConditional: countBefore(/^[ \t]*#[ \t]*if/gm) > countBefore(/^[ \t]*#[ \t]*endif/gm),
      };
    });
  // Such as QTEST_MAIN(…) and BENCHMARK_MAIN().
  if (/^[ \t]*\w+_MAIN[ \t]*\(/m.test(code)) receivers.push({ name: 'main', uses: [], isConditional: false });
  const macros = code.match(/(?<=#[ \t]*define[ \t]+)\w+_MAIN\b/g) ?? [];
  return { code: receivers.length > 0 ? code : '', macros, receivers };
}

export function mainsOf({ receivers }: SourceSummary): Receiver[] {
  return receivers.filter(({ name }) => MAIN.test(name));
}

/** Whether the `main` of a file gives its arguments to the framework, itself or through functions of `others`. */
export function handsOver(
  source: SourceSummary,
  others: readonly SourceSummary[],
  { handover, runner }: Framework['signs'],
): boolean {
  const follow = ({ uses }: Receiver, files: readonly SourceSummary[]): boolean => {
    if (uses.some((use) => handover.test(use)) && files.some(({ code }) => runner.test(code))) return true;
    if (files.length > MAX_DEPTH) return false;
    const called = new Set(uses.flatMap((use) => use.match(/\w+(?=\s*\()/g) ?? []));
    return [source, ...others].some((file) =>
      file.receivers.some((next) => called.has(next.name) && follow(next, [...files, file])),
    );
  };
  return mainsOf(source).some((main) => follow(main, [source]));
}

function bodyAt(code: string, start: number): string {
  let depth = 1;
  let end = start;
  for (; end < code.length && depth > 0; end++)
    depth += Number(code[end] === '{') - Number(code[end] === '}');
  return code.slice(start, end);
}
