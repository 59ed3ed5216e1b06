// The part of the editor layer that runs inside VS Code.
import { format } from 'node:util';
import Mocha from 'mocha';
import defaults from '../../.mocharc.json';
import { withSourcePositions } from './source-positions';
import TallyReporter from './tally-reporter';

/** Takes a function for the name of each test file, which loads it from the bundle. */
export async function runMocha(loaders, options) {
  // VS Code forwards the arguments of console.log without filling in %s and %d.
  Mocha.reporters.Base.consoleLog = (...args) => console.log(format(...args));

  const mocha = new Mocha({
    timeout: defaults.timeout,
    slow: defaults.slow,
    reporter: TallyReporter,
    ...options,
  });
  for (const [file, load] of Object.entries<() => void>(loaders)) {
    // Defines describe() and it(), as Mocha does when it loads a file itself.
    mocha.suite.emit('pre-require', globalThis, file, mocha);
    load();
  }

  const failures = await new Promise((resolve) => {
    mocha.run(resolve).prependListener('fail', (_test, error) => {
      error.stack &&= withSourcePositions(error.stack);
    });
  });
  if (failures) {
    throw new Error(`${failures} failed`);
  }
}
