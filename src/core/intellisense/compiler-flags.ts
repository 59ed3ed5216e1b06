/** A compiler's arguments, with those that an editor wants in fields of their own taken out. */
interface SortedFlags {
  readonly includes: string[];
  readonly defines: string[];
  readonly forcedIncludes: string[];
  readonly others: string[];
}

type Destination = Exclude<keyof SortedFlags, 'others'> | 'nowhere';
type Options = readonly (readonly [prefix: string, destination: Destination])[];

// A precompiled header goes nowhere: no editor can read it, and its source is a forced include anyway.
const gnuOptions: Options = [
  ['-include-pch', 'nowhere'],
  ['-include', 'forcedIncludes'],
  ['-isystem', 'includes'],
  ['-iquote', 'includes'],
  ['-I', 'includes'],
  ['-D', 'defines'],
];

const msvcOptions: Options = ['/', '-'].flatMap((sign): Options => [
  [`${sign}Fp`, 'nowhere'],
  [`${sign}FI`, 'forcedIncludes'],
  [`${sign}I`, 'includes'],
  [`${sign}D`, 'defines'],
]);

export function sortFlags(args: readonly string[], syntax: 'gnu' | 'msvc'): SortedFlags {
  const options = syntax === 'msvc' ? msvcOptions : gnuOptions;
  const sorted: SortedFlags = { includes: [], defines: [], forcedIncludes: [], others: [] };
  const remaining = unwrapIncludes(args).filter((arg) => syntax === 'gnu' || !/^[/-]Y[cu]/.test(arg));
  for (let arg = remaining.shift(); arg !== undefined; arg = remaining.shift()) {
    const [prefix, destination] = options.find(([candidate]) => arg.startsWith(candidate)) ?? ['', 'others'];
    const value = arg === prefix ? remaining.shift() : arg.slice(prefix.length);
    if (value !== undefined && destination !== 'nowhere') sorted[destination].push(value);
  }
  return sorted;
}

/** For Clang, CMake writes `-Xclang -include -Xclang file`, or `-Xarch_arm64 -includefile`. */
function unwrapIncludes(args: readonly string[]): string[] {
  return args.filter((arg, index) => {
    const wrapsOption = args[index + 1]?.startsWith('-include') ?? false;
    const wrapsValue = /^-include(-pch)?$/.test(args[index - 1] ?? '');
    return !(/^-X(clang|arch_\w+)$/.test(arg) && (wrapsOption || wrapsValue));
  });
}
