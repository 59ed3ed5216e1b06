import { type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver';
import type { Source } from '../sources/source';

const MAX_PROBLEMS = 200;

export function problems(source: Source): Diagnostic[] {
  // A template for configure_file() becomes valid only once its @NAME@ are replaced.
  if (source.file?.endsWith('.in')) return [];
  return source.syntax.problems.slice(0, MAX_PROBLEMS).map((problem) => ({
    range: source.rangeOf(problem),
    message: problem.message,
    severity: DiagnosticSeverity.Error,
    source: 'CMake syntax',
  }));
}
