import path from 'node:path';
import type { TextFile } from '../documents/text-file';
import { type Reading, TrackedFiles } from '../documents/tracked-files';
import type { Problem } from '../problems/problem';
import { settingDefinitions } from '../settings/definitions';
import type { Workspace } from '../settings/workspace';
import { openSetting, UserError } from '../system/errors';
import type { Disposable } from '../system/events';
import { describeLocation } from '../system/location';
import type { VariantOption } from './variant';
import { readVariants, readVariantsFile } from './variants-file';

const FILE_NAMES = ['cmake-variants.json', 'cmake-variants.yaml'];

/** The variant options of one project: those of its variants file, or else of the settings. */
export class VariantManager implements Disposable {
  private readonly files = new TrackedFiles((source) => this.read(source));
  readonly onDidChange = this.files.onDidChange;

  constructor(
    private readonly workspace: Workspace,
    private readonly sourceDirectory: string,
  ) {}

  get problems(): readonly Problem[] {
    return this.files.existing[0]?.problems ?? [];
  }

  /** Throws for a file that cannot be read and has no last good state: the default variants would build something else. */
  options(): readonly VariantOption[] {
    const [file] = this.files.existing;
    if (!file || file.content?.length === 0) return this.optionsFromSettings();
    if (file.content) return file.content;
    const errors = file.problems.filter((problem) => problem.severity === 'error').slice(0, 1);
    throw new UserError(errors.map((error) => `Mend ${describeLocation(error)}: ${error.message}`).join());
  }

  refresh(): Promise<void> {
    const folders = [this.workspace.folder.path, this.sourceDirectory].flatMap((dir) => [
      dir,
      path.join(dir, '.vscode'),
    ]);
    return this.files.refresh(folders.flatMap((folder) => FILE_NAMES.map((name) => path.join(folder, name))));
  }

  dispose(): void {
    this.files.dispose();
  }

  private async read(source: TextFile): Promise<Reading<readonly VariantOption[]>> {
    const reading = await readVariantsFile(source);
    if (reading.content?.length === 0)
      this.workspace.log.error(`${source.file} has no variants in it, so the default variants apply.`);
    return reading;
  }

  private optionsFromSettings(): readonly VariantOption[] {
    const name = 'cmake.defaultVariants';
    const usable = this.workspace.settings().get('defaultVariants');
    // What is no option at all, such as "buildType": "Release", was left out with a warning.
    const value = Object.keys(usable).length > 0 ? usable : settingDefinitions.defaultVariants.default;
    const document = { file: name, value, locate: () => ({ file: name, line: 1 }) };
    const { content, problems } = readVariants(document, (short, path) => ({
      label: `the variant "${short}"`,
      setting: [name, ...path],
    }));
    if (content?.length) return content;
    throw new UserError(
      `In ${name}: ${problems.map((problem) => problem.message).join(' ')}`,
      openSetting(name),
    );
  }
}
