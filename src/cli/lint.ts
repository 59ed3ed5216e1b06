import path from 'node:path';
import { DocumentError } from '../core/documents/document';
import { readTextFile } from '../core/documents/text-file';
import { Help, HelpLibrary } from '../core/language/help/help';
import { type Source, uriOf } from '../core/language/sources/source';
import { SourceIndex } from '../core/language/sources/source-index';
import { LINT_SOURCE } from '../core/lint/finding';
import { Linter } from '../core/lint/linter';
import { isExcluded, rulesFor } from '../core/lint/selection';
import type { Problem } from '../core/problems/problem';
import { cmakeOfFolder, createToolCaches } from '../core/setup/project-context';
import { isTemplate } from '../core/syntax/template';
import type { Span } from '../core/syntax/tree';
import { UserError } from '../core/system/errors';
import { contains, resolvePath } from '../core/system/files';
import { describeLocation, type Location } from '../core/system/location';
import { filesNamedBy } from './files';
import type { FolderSession } from './session';

export async function lint(session: FolderSession): Promise<number> {
  const { call, workspace, screen, signal } = session;
  const root = resolvePath(workspace.folder.path);
  const settings = workspace.settings();
  const files = (await filesNamedBy(session)).filter((file) => !isExcluded(file, root, settings));
  // A file is judged with all of its project, whichever files were asked for.
  const index = new SourceIndex();
  const outside = call.paths.map((place) => resolvePath(place)).filter((place) => !contains(root, place));
  const [help] = await Promise.all([helpFor(session), index.setRoots([root, ...outside])]);

  const linter = new Linter();
  const problemsOf = async (file: string): Promise<Problem[]> => {
    const uri = uriOf(file);
    // A copy, so that its syntax is let go afterwards. What the index lacks has another name, or cannot be read.
    const source = index.get(uri)?.unparsed() ?? index.edit(uri, (await readTextFile(file))?.text ?? '');
    const findings = await linter.check(
      source,
      await index.graph(source),
      help,
      rulesFor(file, root, settings),
      signal,
    );
    return [
      ...syntaxProblemsOf(source),
      ...findings.map(({ severity, message, rule, ...span }) => ({
        ...locationOf(span, source),
        severity,
        message,
        source: LINT_SOURCE,
        code: rule,
      })),
    ];
  };
  const problems: Problem[] = [];
  for (const file of files) {
    signal.throwIfAborted();
    problems.push(...(await problemsOf(file).catch(unreadable)));
  }

  const lines = problems.map((problem) => {
    const file = contains(process.cwd(), problem.file)
      ? path.relative(process.cwd(), problem.file)
      : problem.file;
    return `${describeLocation({ ...problem, file })}: ${problem.severity}: ${problem.message} [${problem.code ?? ''}]`;
  });
  const exitCode = problems.length === 0 ? 0 : 1;
  screen.result({ succeeded: exitCode === 0, exitCode, problems }, lines);
  screen.info(`${counted(problems.length, 'problem')} in ${counted(files.length, 'file')}.`);
  return exitCode;
}

async function helpFor({ workspace, screen, signal }: FolderSession): Promise<Help> {
  const { host } = workspace;
  const library = new HelpLibrary(host, undefined, (message) => screen.warn(message));
  signal.addEventListener('abort', () => library.dispose());
  let help = new Help();
  try {
    help = await library.helpOf((await cmakeOfFolder(workspace, createToolCaches(host), [], signal)).cmake);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    screen.warn(error.message);
  }
  signal.throwIfAborted();
  if (!help.code) screen.warn("The rules that need CMake's help and modules are skipped.");
  return help;
}

function syntaxProblemsOf(source: Source): Problem[] {
  const { file, syntax } = source;
  return (isTemplate(file, syntax) ? [] : syntax.problems).map((problem) => ({
    ...locationOf(problem, source),
    severity: 'error',
    message: problem.message,
    source: 'CMake syntax',
    code: 'syntax',
  }));
}

/** CMake itself reads any bytes, so this is no syntax error; but the file goes unchecked. */
function unreadable(error: unknown): Problem[] {
  if (!(error instanceof DocumentError)) throw error;
  return [{ ...error.problem, severity: 'warning', source: LINT_SOURCE, code: 'unreadable' }];
}

function locationOf(span: Span, source: Source): Location {
  const { line, character } = source.rangeOf(span).start;
  return { file: source.key, line: line + 1, column: character + 1 };
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
