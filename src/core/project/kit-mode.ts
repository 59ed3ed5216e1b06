import type { Problem } from '../diagnostics/problem';
import { type Kit, unspecifiedKit } from '../kits/kit';
import type { KitCatalog } from '../kits/kit-catalog';
import type { Workspace } from '../settings/workspace';
import type { BuildLocation, BuildSetup, SetupRequest, SetupSource } from '../setup/build-setup';
import { buildTypeOf } from '../setup/kit-cache-entries';
import { KitResolution } from '../setup/kit-resolution';
import type { Toolbox } from '../setup/toolbox';
import { digestOf } from '../system/digest';
import { UserError } from '../system/errors';
import { combine, type Disposable, Emitter, type Event } from '../system/events';
import { keysOf, type Variant, variantFor } from '../variants/variant';
import { VariantManager } from '../variants/variant-manager';
import type { Selection, SelectionValues } from './selection';

interface Context {
  readonly workspace: Workspace;
  readonly toolbox: Toolbox;
  readonly sourceDirectory: string;
}

/** The setup of a project that is described by a kit, a variant and the settings. */
export class KitMode implements SetupSource, Disposable {
  readonly variants: VariantManager;

  private readonly setupChanged = new Emitter<'toolchain' | 'details'>();
  /** A kit or variant was selected, or the active one was edited. `toolchain` is the selection of a kit. */
  readonly onDidChangeSetup = this.setupChanged.event;
  private activeDigest: string | undefined;
  private readonly fileSubscription: Disposable;

  readonly onDidChangeFiles: Event<void> = (listener) =>
    combine(this.kits.onDidChange(listener), this.variants.onDidChange(listener));

  constructor(
    private readonly context: Context,
    private readonly selection: Selection,
    readonly kits: KitCatalog,
  ) {
    this.variants = new VariantManager(context.workspace, context.sourceDirectory);
    this.fileSubscription = this.onDidChangeFiles(() => this.noticeEdit());
  }

  /** `undefined` while none is selected, or the selected one is not defined. */
  get activeKit(): Kit | undefined {
    const { kit } = this.selection.values;
    return kit === undefined ? undefined : this.kits.find(kit);
  }

  get problems(): Problem[] {
    return [...this.kits.problems, ...this.variants.problems];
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
    await Promise.all([this.kits.refresh(), this.variants.refresh()]);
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
    this.kits.dispose();
    this.variants.dispose();
  }

  private select(values: SelectionValues, change: 'toolchain' | 'details'): Promise<void> {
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
