import { type Kit, unspecifiedKit } from '../kits/kit';
import type { KitCatalog } from '../kits/kit-catalog';
import type { Problem } from '../problems/problem';
import type { BuildLocation, BuildSetup, SetupRequest } from '../setup/build-setup';
import { buildTypeOf } from '../setup/kit-cache-entries';
import { KitResolution } from '../setup/kit-resolution';
import type { ProjectContext } from '../setup/project-context';
import { digestOf } from '../system/digest';
import { UserError } from '../system/errors';
import { combine, type Disposable, Emitter, type Event } from '../system/events';
import { keysOf, type Variant, variantFor } from '../variants/variant';
import { VariantManager } from '../variants/variant-manager';
import type { Mode, SetupChange } from './mode';
import type { Selection, SelectionValues } from './selection';

/** The setup of a project that is described by a kit, a variant and the settings. */
export class KitMode implements Mode {
  readonly variants: VariantManager;
  readonly defaultTargets = ['all'];

  private readonly setupChanged = new Emitter<SetupChange>();
  readonly onDidChangeSetup = this.setupChanged.event;
  private activeDigest: string | undefined;
  private readonly fileSubscription: Disposable;

  readonly onDidChangeFiles: Event<void> = (listener) =>
    combine(this.catalog.onDidChange(listener), this.variants.onDidChange(listener));

  constructor(
    private readonly context: ProjectContext,
    private readonly selection: Selection,
    readonly catalog: KitCatalog,
  ) {
    this.variants = new VariantManager(context.workspace, context.sourceDirectory);
    this.fileSubscription = this.onDidChangeFiles(() => this.noticeEdit());
  }

  /** `undefined` while none is selected, or the selected one is not defined. */
  get activeKit(): Kit | undefined {
    const { kit } = this.selection.values;
    return kit === undefined ? undefined : this.catalog.find(kit);
  }

  get hasSelection(): boolean {
    return this.selection.values.kit !== undefined;
  }

  get isReady(): boolean {
    return this.activeKit !== undefined;
  }

  get problems(): Problem[] {
    return [...this.catalog.problems, ...this.variants.problems];
  }

  /** For displays. Operations use `activeVariant`, which says what is wrong. */
  get variantIfReadable(): Variant | undefined {
    try {
      return this.activeVariant();
    } catch {
      return undefined;
    }
  }

  activeVariant(): Variant {
    return variantFor(this.variants.options(), this.selection.values.variant);
  }

  async refresh(): Promise<void> {
    await Promise.all([this.catalog.refresh(), this.variants.refresh()]);
    this.activeDigest ??= this.digestActive();
  }

  selectKit(kit: Kit): Promise<void> {
    return this.select({ kit: kit.name }, 'toolchain');
  }

  selectVariant(variant: Variant): Promise<void> {
    return this.select({ variant: keysOf(variant) }, 'details');
  }

  async buildType(): Promise<string | undefined> {
    await this.variants.refresh();
    return buildTypeOf(this.activeVariant());
  }

  /** Works without a kit, so that a project that was configured elsewhere can be read at once. */
  async locate(): Promise<BuildLocation> {
    await this.refresh();
    return this.resolution(this.activeKit ?? unspecifiedKit, {
      keptGenerator: () => Promise.resolve(undefined),
    }).location();
  }

  async resolve(request: SetupRequest): Promise<BuildSetup> {
    await this.refresh();
    if (this.activeKit) return this.resolution(this.activeKit, request).setup();
    const { kit } = this.selection.values;
    throw new UserError(
      kit === undefined
        ? 'No kit is selected. Select a kit.'
        : `The kit "${kit}" is no longer defined. Select another kit.`,
      { kind: 'selectKit' },
    );
  }

  dispose(): void {
    this.fileSubscription.dispose();
    this.catalog.dispose();
    this.variants.dispose();
  }

  private select(values: SelectionValues, change: SetupChange): Promise<void> {
    const stored = this.selection.update(values);
    this.activeDigest = this.digestActive();
    this.setupChanged.fire(change);
    return stored;
  }

  private noticeEdit(): void {
    const before = this.activeDigest;
    if (before === undefined) return;
    this.activeDigest = this.digestActive();
    if (this.activeDigest !== before) this.setupChanged.fire('details');
  }

  private digestActive(): string {
    const active = [this.activeKit, ...(this.variantIfReadable ?? [])];
    return digestOf(active.map((part) => ({ ...part, origin: undefined })));
  }

  private resolution(kit: Kit, request: SetupRequest): KitResolution {
    return new KitResolution({ ...this.context, kit, variant: this.activeVariant() }, request);
  }
}
