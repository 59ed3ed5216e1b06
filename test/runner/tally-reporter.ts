import Mocha from 'mocha';
import { writeTally } from './tally';

/** Mocha's spec output, and the tally in the file that the `tallyFile` option names. */
export default class TallyReporter extends Mocha.reporters.Spec {
  constructor(runner, options) {
    super(runner, options);
    const retried = [];
    runner.on('pass', (test) => test.currentRetry() > 0 && retried.push(test.fullTitle()));
    runner.once('end', () =>
      writeTally(options.reporterOption.tallyFile, {
        passed: this.stats.passes,
        failed: this.stats.failures,
        retried,
      }),
    );
  }
}
