// As `npm test -- windows`, without installing what only the other layers need.
import { run } from './setup/command.mjs';
import { installDependencies } from './setup/dependencies.mjs';
import { installWindowsTools } from './setup/windows.mjs';

installWindowsTools();
installDependencies();

run(process.execPath, ['--import=tsx', 'test/run.ts', 'windows', ...process.argv.slice(2)]);
