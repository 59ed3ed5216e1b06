import { onAll, operation } from './definition';

const oneTest = { args: 'folder?, testName', hasExitCode: true };

export const testCommandDefinitions = {
  'cmake.ctest': operation('Run Tests', 'Builds, then runs CTest.'),
  'cmake.ctestAll': onAll('Run Tests for All Projects', 'ctest'),
  'cmake.runTest': { ...oneTest, description: 'Builds what one test needs, and runs it.' },
  'cmake.debugCTest': { ...oneTest, description: 'Builds what one test needs, and debugs it to its end.' },
  'cmake.refreshTests': operation('Refresh Tests', 'Asks CTest for the tests again. It builds nothing.'),
  'cmake.refreshTestsAll': onAll('Refresh Tests for All Projects', 'refreshTests'),
  'cmake.revealTestExplorer': { title: 'Reveal Test Explorer', description: 'Shows the Testing view.' },
};
