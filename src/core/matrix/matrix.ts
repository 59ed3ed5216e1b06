import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import type { KitManager } from '../kits/kit-manager';
import { ProblemLedger } from '../problems/problem-ledger';
import { assertUsable } from '../project/lists-file';
import type { Project } from '../project/project';
import { expand } from '../settings/expansion';
import { projectScope } from '../setup/project-context';
import { mapConcurrently, Sequence } from '../system/async';
import { digestOf } from '../system/digest';
import { Emitter } from '../system/events';
import { slugOf } from '../system/names';
import type { Combination } from './combinations';
import { MatrixCell } from './matrix-cell';

/** Beyond this, more at once only competes for the disk. */
const MAX_AT_ONCE = 4;
/** Windows limits the length of a path. */
const MAX_NAME_LENGTH = 40;

interface MatrixOptions {
  readonly runsTests: boolean;
  readonly signal: AbortSignal;
  /** The budget. By default, `cmake.parallelJobs`. */
  readonly jobs?: number;
}

/** Builds a project in several ways, apart from its active build directory. Runs take turns. */
export class Matrix {
  private readonly changed = new Emitter();
  readonly onDidChange = this.changed.event;
  /** Those of the latest run. */
  cells: readonly MatrixCell[] = [];

  /** Kept between runs, so that a build which has nothing to do hides no warning. */
  private readonly ledgers = new Map<string, ProblemLedger>();
  private readonly runs = new Sequence();

  constructor(
    private readonly project: Project,
    private readonly kitManager: KitManager,
  ) {}

  /** Resolves to whether every combination passed. */
  run(combinations: readonly Combination[], { runsTests, signal, jobs }: MatrixOptions): Promise<boolean> {
    const { project, kitManager } = this;
    return this.runs.run(async () => {
      await assertUsable(project);
      const root = await this.makeRoot();
      this.cells = combinations.map((combination) => this.cellFor(combination, root));
      this.changed.fire();

      const budget = (jobs ?? project.workspace.settings().get('parallelJobs')) || os.availableParallelism();
      const atOnce = Math.min(combinations.length, budget, MAX_AT_ONCE);
      const run = {
        project,
        kitManager,
        runsTests,
        signal,
        jobs: Math.floor(budget / atOnce),
        onChange: () => this.changed.fire(),
      };
      await mapConcurrently(this.cells, atOnce, (cell) => cell.run(run));
      return this.cells.every(({ result }) => result.outcome === 'passed');
    });
  }

  private async makeRoot(): Promise<string> {
    const { workspace, context } = this.project;
    const root = path.resolve(
      workspace.folder.path,
      await expand(workspace.settings().get('matrixDirectory'), projectScope(context)),
    );
    const isNew = (await fs.mkdir(root, { recursive: true })) !== undefined;
    if (isNew) await fs.writeFile(path.join(root, '.gitignore'), '*\n');
    return root;
  }

  private cellFor(combination: Combination, root: string): MatrixCell {
    const digest = digestOf([path.relative(root, this.project.sourceDirectory), combination.selection]).slice(
      0,
      6,
    );
    const directory = path.join(root, `${slugOf(combination.label).slice(0, MAX_NAME_LENGTH)}-${digest}`);
    const ledger = this.ledgers.get(directory) ?? new ProblemLedger();
    this.ledgers.set(directory, ledger);
    return new MatrixCell(combination, directory, ledger);
  }
}
