import { type Kit, kitLabel, unspecifiedKit } from '../../core/kits/kit';
import type { KitManager } from '../../core/kits/kit-manager';
import type { Project } from '../../core/project/project';
import { CancelledError } from '../../core/system/errors';
import { runCommand } from '../commands/run-command';
import type { Notifier } from '../output/notifier';
import { pick, type PickItem, separator } from '../pick';

/** Asks which kit a project should use. Whoever needs the answer while the picker is open shares it. */
export class KitPrompt {
  private readonly open = new Map<Project, Promise<void>>();

  constructor(
    private readonly kitManager: KitManager,
    private readonly notifier: Notifier,
  ) {}

  /** Resolves once the project has a kit. Rejects with a `CancelledError` if the user gives none. */
  async ensureKit(project: Project): Promise<void> {
    if (!project.kitMode.activeKit) await this.loadKits(project);
    if (!project.kitMode.activeKit) await this.ask(project);
  }

  /** A failed first scan is reported, but the project's own kits are still of use. */
  async loadKits(project: Project): Promise<void> {
    if (project.workspace.host.isTrusted) {
      await this.kitManager
        .scanIfNeverScanned(project.workspace)
        .catch((error: unknown) => this.notifier.report(error));
    }
    await project.kitMode.refresh();
  }

  ask(project: Project): Promise<void> {
    const question =
      this.open.get(project) ?? this.askUntilAnswered(project).finally(() => this.open.delete(project));
    this.open.set(project, question);
    return question;
  }

  private async askUntilAnswered(project: Project): Promise<void> {
    // A program may answer for the user, through cmake.setKitByName.
    const answered = new AbortController();
    const subscription = project.onDidChangeSetup((change) => change === 'toolchain' && answered.abort());
    try {
      for (;;) {
        await this.loadKits(project);
        const choice = await pick<Kit | 'scan'>(itemsFor(project), {
          placeholder: `Select a kit for ${project.workspace.folder.name}`,
          current: project.kitMode.activeKit,
          signal: AbortSignal.any([answered.signal, project.lifetime]),
        });
        if (choice !== 'scan') {
          await project.kitMode.selectKit(choice);
          return;
        }
        await runCommand('cmake.scanForKits');
      }
    } catch (error) {
      if (!(error instanceof CancelledError && answered.signal.aborted)) throw error;
    } finally {
      subscription.dispose();
    }
  }
}

function itemsFor({ kitMode: { kits }, workspace }: Project): PickItem<Kit | 'scan'>[] {
  const userKits = workspace.settings().get('showSystemKits') ? kits.userKits : [];
  const hasNone = kits.projectKits.length + kits.userKits.length === 0;
  return [
    separator('project kits'),
    ...kits.projectKits.map(itemFor),
    separator('user kits'),
    ...userKits.map(itemFor),
    separator(''),
    itemFor(unspecifiedKit),
    {
      label: '[Scan for kits]',
      description: hasNone
        ? 'No compiler is known. Install GCC, Clang or Visual Studio, then scan'
        : 'Search this machine for compilers',
      value: 'scan',
    },
  ];
}

function itemFor(kit: Kit): PickItem<Kit> {
  const tools = kit.toolchainFile ?? [...new Set(Object.values(kit.compilers ?? {}))].join(', ');
  const description = [kit.isTrusted === false && 'unverified', kit.description ?? tools]
    .filter(Boolean)
    .join(': ');
  return { label: kitLabel(kit.name), description, value: kit };
}
