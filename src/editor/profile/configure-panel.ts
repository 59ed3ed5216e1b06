import type { ConfigureProfile } from '../../core/profile/configure-profile';
import { writeConfigureTrace } from '../../core/profile/configure-trace-file';
import { profileConfigure } from '../../core/profile/profile-configure';
import type { FromConfigurePage } from '../../core/profile/profile-messages';
import type { Project } from '../../core/project/project';
import type { Page, Pages } from '../pages/pages';
import type { Services } from '../projects/services';
import { askWhereToSave } from './trace-dialogs';

const page: Page = {
  name: 'configure-profile',
  viewType: 'cmake.configureProfile',
  title: 'Configure Profile',
};

export async function showConfigureProfile(
  project: Project,
  services: Services,
  pages: Pages,
): Promise<ConfigureProfile> {
  await services.preflight.prepare(project);
  const profile = await profileConfigure(project);
  let running: Promise<unknown> | undefined;
  pages.show<FromConfigurePage>(project, page, (post) => ({
    start: () => post(profile),
    async answer({ kind }) {
      // A second press must not queue a second configure.
      if (kind === 'again')
        await (running ??= showConfigureProfile(project, services, pages).finally(
          () => (running = undefined),
        ));
      else await writeConfigureTrace(await askWhereToSave(project, 'configure-trace.json'), profile);
    },
  }));
  return profile;
}
