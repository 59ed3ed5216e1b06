import * as vscode from 'vscode';
import type { Location, Problem } from '../../core/problems/problem';

/** The editor cuts a range at the end of its line. */
const END_OF_LINE = 10_000;

const severities = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
};

export function toDiagnostic(problem: Problem, label?: string): vscode.Diagnostic {
  const diagnostic = new vscode.Diagnostic(
    rangeOf(problem),
    problem.message || problem.severity,
    severities[problem.severity],
  );
  diagnostic.source = label === undefined ? problem.source : `${problem.source} in ${label}`;
  diagnostic.code = problem.code;
  diagnostic.relatedInformation = problem.related?.map(
    (related) =>
      new vscode.DiagnosticRelatedInformation(
        new vscode.Location(vscode.Uri.file(related.file), rangeOf(related)),
        related.message,
      ),
  );
  return diagnostic;
}

/** An empty range makes the editor underline the word there. Without a column, the whole line is meant. */
function rangeOf({ line, column }: Location): vscode.Range {
  const row = Math.max(line - 1, 0);
  return column
    ? new vscode.Range(row, column - 1, row, column - 1)
    : new vscode.Range(row, 0, row, END_OF_LINE);
}
