import type { Host } from '../../core/system/host';
import { captureProcess } from '../../core/system/process';
import { commandEntry, directivesIn, expressionEntries, type Manual, pagesIn, plainEntry } from './entries';

const TIMEOUT_MS = 30_000;

/** Asks a CMake for all of its help. */
export async function readManual(host: Host, cmake: string, signal: AbortSignal): Promise<Manual> {
  const ask = async (...args: string[]): Promise<string> => {
    const invocation = { command: cmake, args, environment: host.environment };
    const { exitCode, stdout } = await captureProcess(host, invocation, { signal, timeoutMs: TIMEOUT_MS });
    if (exitCode !== 0 || !stdout.trim()) throw new Error(`${cmake} ${args.join(' ')} gave no help.`);
    return stdout;
  };
  const pages = async (topic: string, plural = `${topic}s`): Promise<[string, string][]> =>
    pagesIn(await ask(`--help-${plural}`), (await ask(`--help-${topic}-list`)).split('\n'));

  const [commands, variables, properties, modules, policies, expressions] = await Promise.all([
    pages('command'),
    pages('variable'),
    pages('property', 'properties'),
    pages('module'),
    pages('policy', 'policies'),
    ask('--help-manual', 'cmake-generator-expressions'),
  ]);
  const ofModules = (directive: string): [string, string][] =>
    modules.flatMap(([module, text]) =>
      directivesIn(text, directive).map(([name, page]): [string, string] => [
        name,
        `From the module \`\`${module}\`\`.\n\n${page}`,
      ]),
    );
  return {
    command: [...commands, ...ofModules('command')].map(commandEntry),
    variable: [...variables, ...ofModules('variable')].map(plainEntry),
    property: properties.map(plainEntry),
    module: modules.map(plainEntry),
    policy: policies.map(plainEntry),
    expression: expressionEntries(expressions),
  };
}
