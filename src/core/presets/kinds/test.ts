import type { MergedPreset } from '../inheritance';
import type { PresetSummary, TestPreset } from '../preset';
import type { PresetFields } from '../preset-schema';
import type { PresetScope } from '../preset-scope';
import { listOf } from '../schema/fields';
import { flag, joinedOption, option, unlessEmpty } from './arguments';

type Fields = PresetFields<'test'>;

export function testDetails(
  { fields }: MergedPreset<'test'>,
  scope: PresetScope,
): Omit<TestPreset, keyof PresetSummary> {
  return {
    environment: scope.environment(),
    configuration: unlessEmpty(fields.configuration),
    args: [
      ...option('--build-config', fields.configuration),
      ...listOf(fields.overwriteConfigurationFile).flatMap((text) =>
        option('--overwrite', scope.expand(text)),
      ),
      ...outputArguments(fields, scope),
      ...filterArguments(fields, scope),
      ...executionArguments(fields, scope),
    ],
  };
}

function outputArguments({ output = {} }: Fields, scope: PresetScope): string[] {
  return [
    ...flag('--progress', output.shortProgress),
    ...flag('--verbose', output.verbosity === 'verbose'),
    ...flag('--extra-verbose', output.verbosity === 'extra'),
    ...flag('--debug', output.debug),
    ...flag('--output-on-failure', output.outputOnFailure),
    ...flag('--quiet', output.quiet),
    // With --preset, CTest opens the log before it moves to the build directory.
    ...option('--output-log', scope.absolute(scope.expand(output.outputLogFile))),
    ...option('--output-junit', scope.expand(output.outputJUnitFile)),
    ...flag('--no-label-summary', output.labelSummary === false),
    ...flag('--no-subproject-summary', output.subprojectSummary === false),
    ...option('--test-output-size-passed', output.maxPassedTestOutputSize),
    ...option('--test-output-size-failed', output.maxFailedTestOutputSize),
    ...option('--test-output-truncation', output.testOutputTruncation),
    ...option('--max-width', output.maxTestNameWidth),
  ];
}

function filterArguments(
  { filter: { include = {}, exclude = {} } = {} }: Fields,
  { expand }: PresetScope,
): string[] {
  const { index } = include;
  const numbers =
    typeof index === 'object'
      ? [index.start, index.end, index.stride, ...(index.specificTests ?? [])].join(',')
      : expand(index);
  return [
    ...option('--tests-regex', expand(include.name)),
    ...option('--label-regex', expand(include.label)),
    ...option('--tests-information', numbers),
    // CTest wants a value after this flag, although its manual shows none.
    ...(include.useUnion ? ['--union', 'ON'] : []),
    ...option('--exclude-regex', expand(exclude.name)),
    ...option('--label-exclude', expand(exclude.label)),
    ...option('--fixture-exclude-any', expand(exclude.fixtures?.any)),
    ...option('--fixture-exclude-setup', expand(exclude.fixtures?.setup)),
    ...option('--fixture-exclude-cleanup', expand(exclude.fixtures?.cleanup)),
  ];
}

function executionArguments({ execution = {} }: Fields, { expand }: PresetScope): string[] {
  const { jobs, repeat, interactiveDebugging, noTestsAction } = execution;
  return [
    ...flag('--stop-on-failure', execution.stopOnFailure),
    ...flag('-F', execution.enableFailover),
    ...(jobs === '' ? ['--parallel'] : option('--parallel', jobs)),
    ...option('--resource-spec-file', expand(execution.resourceSpecFile)),
    ...option('--test-load', execution.testLoad),
    ...joinedOption('--show-only', execution.showOnly),
    ...option('--repeat', repeat && `${repeat.mode}:${repeat.count}`),
    ...option(
      '--interactive-debug-mode',
      interactiveDebugging === undefined ? undefined : Number(interactiveDebugging),
    ),
    ...flag('--schedule-random', execution.scheduleRandom),
    ...option('--timeout', execution.timeout),
    ...joinedOption('--no-tests', noTestsAction === 'default' ? undefined : noTestsAction),
  ];
}
