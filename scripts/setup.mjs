// Installs everything that the tests need.
import { installCurrentCMake } from './setup/cmake.mjs';
import { installDebianPackages, testPackages } from './setup/debian.mjs';
import { installDependencies } from './setup/dependencies.mjs';
import { installHost } from './setup/host.mjs';

installCurrentCMake();
if (!installDebianPackages(testPackages)) {
  process.exit(1);
}
installDependencies();
installHost();
