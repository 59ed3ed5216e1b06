import fs from 'node:fs/promises';
import path from 'node:path';
import type { CMakeDriver } from '../driver/cmake-driver';
import { findProgram } from '../system/environment';
import { UserError } from '../system/errors';
import { contains, realPathOf } from '../system/files';
import type { Report, Tool } from './report';
import { parseValgrindOutput } from './valgrind-output';

/** The user's own `VALGRIND_OPTS` come after these, and win. */
const DEFAULTS = '--leak-check=full --show-leak-kinds=definite --track-origins=yes --num-callers=40';
const BREAKDOWN = /^valgrind: .+|Valgrind: I can't recover.*/;

export async function findValgrind({ setup }: CMakeDriver): Promise<string> {
  const { variables } = setup.build.environment;
  const program = await findProgram('valgrind', variables);
  if (program) return program;
  throw new UserError(
    variables.platform === 'linux'
      ? 'Valgrind was not found on PATH. Install the package valgrind, or use the address checker.'
      : 'Valgrind was not found on PATH, and it is made for Linux. Use the address checker.',
  );
}

/** It follows child processes, so that a script's programs are checked too. */
export async function valgrind(driver: CMakeDriver): Promise<Tool> {
  const command = await findValgrind(driver);
  const { sourceDirectory, buildDirectory } = driver.setup;
  const built = await realPathOf(buildDirectory);
  const suppressions = driver.snapshot?.cache.get('MEMORYCHECK_SUPPRESSIONS_FILE')?.text;
  const fileNames = new Set(
    driver.snapshot?.targets.map(({ artifact }) => artifact && path.basename(artifact)),
  );
  /** A script may have changed the directory that a relative path starts from, which leaves only the name. */
  const isOwn = async (program: string): Promise<boolean> =>
    path.isAbsolute(program)
      ? contains(built, await realPathOf(program))
      : fileNames.has(path.basename(program));
  return ({ environment }, folder) => {
    const file = path.join(folder.replaceAll('%', '%%'), '%p');
    const options = [
      ...['--tool=memcheck', '-q', '--trace-children=yes', '--vgdb=no', '--xml=yes'],
      ...[`--xml-file=${file}.xml`, `--log-file=${file}.log`],
      ...(suppressions ? [`--suppressions=${path.resolve(sourceDirectory, suppressions)}`] : []),
    ];
    return {
      wrapper: [command, ...options],
      variables: { VALGRIND_OPTS: `${DEFAULTS} ${environment.get('VALGRIND_OPTS') ?? ''}` },
      async read(output, findFile) {
        const reports: Report[] = [];
        const remarks = [output];
        let hasChecked = false;
        for (const name of await fs.readdir(folder)) {
          const text = await fs.readFile(path.join(folder, name), 'utf8');
          if (name.endsWith('.log')) {
            remarks.push(text.split('\n'));
            continue;
          }
          const { program, reports: found } = parseValgrindOutput(text, findFile);
          const isForeign = program === undefined || !(await isOwn(program));
          hasChecked ||= !isForeign;
          for (const report of found) reports.push({ ...report, isForeign });
        }
        return { reports: [...reports, ...breakdownIn(remarks.flat())], hasChecked };
      },
    };
  };
}

function breakdownIn(lines: readonly string[]): Report[] {
  const text = lines.flatMap(
    (line) => BREAKDOWN.exec(line.replace(/^==\d+== (?=FATAL)/, 'valgrind: ')) ?? [],
  );
  const advice = text.some((line) => line.includes('Fatal error at startup'))
    ? ' Install libc6-dbg, or glibc-debuginfo.'
    : '';
  if (text.length === 0) return [];
  return [
    { kind: 'not-checked', message: `The checker broke down: ${text[0] ?? ''}${advice}`, stacks: [], text },
  ];
}
