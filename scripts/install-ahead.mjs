// Installs what `npm test` ("host") or `npm run test:windows` ("windows") would, beside other work in CI.
import { installDebianPackages, testPackages } from './setup/debian.mjs';
import { installHost } from './setup/host.mjs';
import { installWindowsTools } from './setup/windows.mjs';

if (process.argv[2] === 'windows') {
  installWindowsTools();
} else if (installDebianPackages(testPackages)) {
  installHost();
}
