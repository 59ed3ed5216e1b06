/** A line with which Ninja or Make reports progress. */
export interface StatusLine {
  readonly tool: 'ninja' | 'make';
  readonly fraction: number;
  readonly description: string;
}

// NINJA_STATUS often adds a percentage or a time to the default `[3/8]`.
const NINJA = /^\[ {0,9}(?:\d{1,3}% )?(\d{1,9})\/(\d{1,9})(?: [^\]]{0,40})?\] ?/;
const MAKE = /^\[ {0,2}(\d{1,3})%\] ?/;

export function parseStatusLine(line: string): StatusLine | undefined {
  if (!line.startsWith('[')) return undefined;
  const ninja = NINJA.exec(line);
  if (ninja) {
    const fraction = fractionOf(Number(ninja[1]), Number(ninja[2]));
    return { tool: 'ninja', fraction, description: line.slice(ninja[0].length) };
  }
  const make = MAKE.exec(line);
  if (!make) return undefined;
  return {
    tool: 'make',
    fraction: fractionOf(Number(make[1]), 100),
    description: line.slice(make[0].length),
  };
}

function fractionOf(done: number, total: number): number {
  return total === 0 ? 0 : Math.min(done / total, 1);
}
