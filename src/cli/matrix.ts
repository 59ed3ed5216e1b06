import {
  type Combination,
  everyVariant,
  kitCombinations,
  presetCombinations,
} from '../core/matrix/combinations';
import { Matrix } from '../core/matrix/matrix';
import type { MatrixCell } from '../core/matrix/matrix-cell';
import { matrixTable } from '../core/matrix/matrix-table';
import { describeLocation } from '../core/documents/document';
import { kitNamed, variantNamed } from '../core/project/named-choices';
import { defaultKit, loadProject } from './choosing';
import type { Session } from './session';

/** The rest are in the combination's log. */
const MAX_ERRORS_SHOWN = 10;

export async function buildMatrix(session: Session): Promise<number> {
  const { project, kitManager, call, screen, signal } = session;
  await loadProject(session);
  const matrix = new Matrix(project, kitManager);
  const announced = new Set<MatrixCell>();
  matrix.onDidChange(() => {
    for (const cell of matrix.cells.filter((other) => other.isOver && !announced.has(other))) {
      announced.add(cell);
      screen.info([`${cell.combination.label}: ${cell.result.outcome}`, ...errorsOf(cell)].join('\n'));
    }
    const running = screen.showsProgress
      ? matrix.cells.map(({ result }) => result).filter(({ outcome }) => outcome === 'running')
      : [];
    screen.setStatus(
      `[${announced.size}/${matrix.cells.length}] ${running.map(({ name, detail }) => `${name}: ${detail}`).join(', ')}`,
    );
  });

  const havePassed = await matrix.run(combinationsOf(session), {
    runsTests: call.runsTests,
    jobs: call.jobs,
    signal,
  });
  const results = matrix.cells.map(({ result }) => result);
  screen.result(results, matrixTable(results, process.cwd()));
  signal.throwIfAborted();
  return havePassed ? 0 : 1;
}

function combinationsOf({ project, call: { kits, variants, presets } }: Session): Combination[] {
  const { modes } = project;
  if (modes.usesPresets) {
    modes.presets.files.require();
    const chosen =
      presets.length > 0
        ? presets.map((name) => modes.presets.find('configure', name))
        : modes.presets.all('configure');
    return presetCombinations(chosen.map(({ name }) => name));
  }
  return kitCombinations(
    kits.length > 0 ? kits.map((name) => kitNamed(project, name)) : [defaultKit(project)],
    variants.length > 0 ? variants.map((label) => variantNamed(project, label)) : everyVariant(project),
  );
}

function errorsOf({ problems }: MatrixCell): string[] {
  const errors = [...problems.files()]
    .flatMap((file) => problems.problemsIn(file))
    .filter(({ severity }) => severity === 'error');
  return errors
    .slice(0, MAX_ERRORS_SHOWN)
    .map((error) => `${describeLocation(error)}: error: ${error.message}`);
}
