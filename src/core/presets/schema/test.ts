import * as z from 'zod';
import { dependent } from './common';
import { choice, closed, flag, integer, text, texts } from './fields';

const output = closed({
  shortProgress: flag('Show progress on one line.'),
  verbosity: choice(['default', 'verbose', 'extra'], 'How much CTest prints.'),
  debug: flag("Print CTest's debugging messages."),
  outputOnFailure: flag('Print the output of tests that fail.'),
  quiet: flag('Print nothing.'),
  outputLogFile: text('A file to copy the output to.'),
  outputJUnitFile: text('A file for results in JUnit format, from version 6 on.'),
  labelSummary: flag('Print the time taken for each label.'),
  subprojectSummary: flag('Print the time taken for each subproject.'),
  maxPassedTestOutputSize: integer('How many bytes to keep of the output of a test that passes.'),
  maxFailedTestOutputSize: integer('How many bytes to keep of the output of a test that fails.'),
  testOutputTruncation: choice(['tail', 'middle', 'head'], 'Where long output is cut, from version 5 on.'),
  maxTestNameWidth: integer('The width of the column of test names.'),
});

// Within `filter` and `execution`, CMake passes over keys that it does not know.
const include = z.object({
  name: text('A regular expression for names.'),
  label: text('A regular expression for labels.'),
  useUnion: flag('Run the tests that either "name" or "index" selects.'),
  index: z
    .union([
      z.string(),
      z.object({
        start: integer('The number of the first test.'),
        end: integer('The number of the last test.'),
        stride: integer('The step from one test to the next.'),
        specificTests: z.array(z.int32()).optional().describe('The numbers of more tests.'),
      }),
    ])
    .optional()
    .describe('Tests by number, or a file that lists them.'),
});

const exclude = z.object({
  name: text('A regular expression for names.'),
  label: text('A regular expression for labels.'),
  fixtures: z
    .object({
      any: text('Fixtures that add no tests.'),
      setup: text('Fixtures that add no setup tests.'),
      cleanup: text('Fixtures that add no cleanup tests.'),
    })
    .optional()
    .describe('Regular expressions for fixtures whose tests are not added.'),
});

const execution = z.object({
  stopOnFailure: flag('Stop at the first test that fails.'),
  enableFailover: flag('Resume a run that was interrupted.'),
  jobs: z
    .union([z.uint32(), z.literal('')])
    .optional()
    .describe('How many tests run at once. 0 sets no bound; "" follows the processors, from version 11 on.'),
  resourceSpecFile: text('A file that describes the resources that tests can claim.'),
  testLoad: integer('Start no test that would take the processor load above this.'),
  showOnly: choice(['human', 'json-v1'], 'List the tests in this format instead of running them.'),
  repeat: z
    .object({
      mode: z.enum(['until-fail', 'until-pass', 'after-timeout']).describe('When a test runs again.'),
      count: z.int32().describe('How often a test runs at most.'),
    })
    .optional()
    .describe('Run tests more than once.'),
  interactiveDebugging: flag('Let a test that crashes open a debugger.'),
  scheduleRandom: flag('Run the tests in random order.'),
  timeout: integer('The seconds allowed to a test that sets no limit itself.'),
  noTestsAction: choice(['default', 'error', 'ignore'], 'What it means to find no tests.'),
});

export const testSchema = closed({
  ...dependent,
  configuration: text('The configuration, for multi-config generators.'),
  overwriteConfigurationFile: texts(
    "Options as name=value that replace those of CTest's configuration file.",
  ),
  output: output.optional().describe('What CTest prints and saves.'),
  filter: z
    .object({
      include: include.optional().describe('The tests to run.'),
      exclude: exclude.optional().describe('The tests to leave out.'),
    })
    .optional()
    .describe('Which tests run.'),
  execution: execution.optional().describe('How the tests run.'),
});
