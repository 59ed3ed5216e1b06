import Mocha from 'mocha';
import { writeTally } from './tally';

/** Mocha's spec output, and the tally in the file that the `tallyFile` option names. */
export default class TallyReporter extends Mocha.reporters.Spec {
  constructor(runner, options) {
    super(runner, options);
    const retried = [];
    runner.on('pass', (test) => test.currentRetry() > 0 && retried.push(test.fullTitle()));

    const seconds = {};
    let last = Date.now();
    runner.on('suite end', (suite) => {
      if (!suite.parent?.root) return;
      const name = nameOf(suite);
      seconds[name] = (seconds[name] ?? 0) + (Date.now() - last) / 1000;
      last = Date.now();
    });

    runner.once('end', () =>
      writeTally(options.reporterOption.tallyFile, {
        passed: this.stats.passes,
        failed: this.stats.failures,
        retried,
        seconds,
      }),
    );
  }
}

/** The file as a filter would have it, such as "kits/scan". Under Wine all are in one bundle, so a title stands in. */
function nameOf({ file, title }) {
  return /(?:^|.*\/)test\/\w+\/(.*)\.test\.ts$/.exec(file)?.[1] ?? `"${title}"`;
}
