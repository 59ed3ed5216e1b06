import assert from 'node:assert/strict';
import { readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { defineArgument } from '../../../src/core/settings/cache-entries';
import { bareProject, cacheIn } from '../../support/files';
import { configuring, open, run, variablesWith } from './support';

const project = {
  ...bareProject(`
    message(AUTHOR_WARNING "for authors")
    message(DEPRECATION "old \${NOT_SET}")
    set(report sh -c [[echo "ran $0: $SHARED, $OWN, $OUTER"]])
    add_custom_target(first ALL \${report} first-$<CONFIG> VERBATIM)
    add_custom_target(second \${report} second VERBATIM)
    enable_testing()
    foreach(name setup one two cleanup)
      add_test(NAME \${name} COMMAND \${report} \${name}-$<CONFIG>)
    endforeach()
    add_test(NAME fails COMMAND sh -c "echo a long complaint && false")
    add_test(NAME last COMMAND true)
    set_tests_properties(setup PROPERTIES FIXTURES_SETUP f)
    set_tests_properties(cleanup PROPERTIES FIXTURES_CLEANUP f)
    set_tests_properties(one PROPERTIES FIXTURES_REQUIRED f LABELS quick)
    install(FILES CMakeLists.txt DESTINATION .)
    install(CODE [[message("packing \${CMAKE_INSTALL_CONFIG_NAME} $ENV{SHARED}")]])
    set(CPACK_GENERATOR TGZ)
    set(CPACK_PROJECT_CONFIG_FILE \${CMAKE_SOURCE_DIR}/report.cmake)
    include(CPack)
    configure_file(\${CMAKE_BINARY_DIR}/CPackConfig.cmake other.cmake COPYONLY)`),
  'report.cmake':
    'message("${CPACK_PACKAGE_NAME} ${CPACK_PACKAGE_VERSION} ${CPACK_PACKAGE_VENDOR} ${A} ${B}")',
  'toolchain.cmake': 'message("toolchain")',
  'build/numbers.txt': '3,3',
};

const base = {
  name: 'base',
  generator: 'Ninja Multi-Config',
  binaryDir: 'build',
  environment: { SHARED: '${presetName} ${generator} $env{OWN}', OUTER: 'configured' },
};

/** Times, and the lines in which a tool only acknowledges a flag or names where it started. */
const noise =
  / *\d+\.\d+ ?s(ec)?|^(Warn about|Not searching|Running with|Put cmake in|Trace will|Generate graphviz|UpdateCTest).*\n/gm;

/** What a run printed, and which files named "made…" it left where. They are removed for the next run. */
function effectOf(root, { status, output }) {
  const made = readdirSync(root, { recursive: true })
    .filter((file) => file.includes('made'))
    .sort();
  for (const file of [...made, 'build/Testing'])
    rmSync(path.join(root, file), { recursive: true, force: true });
  return { status, output: output.replace(noise, ''), made };
}

/** Each row is a preset's fields, then those of its parents. */
function presetsFor(rows, shared) {
  return rows.flatMap(([own, ...parents], row) => [
    { name: `p${row}`, ...shared, ...own, inherits: parents.map((_, index) => `p${row}-${index}`) },
    ...parents.map((fields, index) => ({ name: `p${row}-${index}`, hidden: true, ...fields })),
  ]);
}

async function compareWithPreset(
  kind,
  rows,
  { tool, prefix = [], argumentsOf = ({ args }) => args, shared = {} },
) {
  const presets = presetsFor(rows, { configurePreset: 'base', ...shared });
  const { root, resolve } = await open({
    ...project,
    ...configuring([base], { [`${kind}Presets`]: presets }),
  });
  assert.equal(run('cmake', ['--preset', 'base'], root).status, 0);
  for (const [row, fields] of rows.entries()) {
    const preset = resolve(kind, `p${row}`);
    const expected = effectOf(root, run(tool, [...prefix, '--preset', preset.name], root));
    const actual = effectOf(
      root,
      run(tool, argumentsOf(preset), path.join(root, 'build'), variablesWith(preset)),
    );
    assert.doesNotMatch(expected.output, /CMake Error|CPack Error/);
    assert.deepEqual({ fields, ...actual }, { fields, ...expected });
  }
}

describe('presets: spelled-out arguments do what --preset does', () => {
  it('configures', async () => {
    const rows = [
      [
        { warnings: { dev: false } },
        { warnings: { uninitialized: true, unusedCli: false }, cacheVariables: { UNUSED: true } },
      ],
      [{ warnings: { dev: true, deprecated: false }, errors: { dev: false } }],
      [{ errors: { deprecated: true } }],
      [{ errors: { dev: true } }],
      [
        {
          toolchainFile: 'toolchain.cmake',
          installDir: 'a\\b',
          cacheVariables: { CMAKE_INSTALL_PREFIX: '/lost' },
        },
      ],
      [{ debug: { output: true }, trace: { mode: 'expand', source: 'CMakeLists.txt' } }],
      [{ trace: { format: 'json-v1', redirect: `made-trace` }, graphviz: 'made-${presetName}.dot' }],
      [{}, { debug: { output: true }, trace: { mode: 'on' } }],
      [
        { architecture: 'x64', toolset: { value: 'v143' } },
        { architecture: { strategy: 'external' }, toolset: { strategy: 'external' } },
      ],
      [{ architecture: 'x64' }],
    ];
    const { root, resolve } = await open({
      ...project,
      ...configuring(presetsFor(rows, { generator: 'Ninja', binaryDir: 'out' })),
    });
    const configure = (args) => {
      const result = run('cmake', args, root);
      const cache = cacheIn(path.join(root, 'out'));
      rmSync(path.join(root, 'out'), { recursive: true });
      return { ...effectOf(root, result), cache };
    };
    for (const row of rows.keys()) {
      const { name, binaryDir, generator, architecture, cache, args, olderArgs } = resolve(
        'configure',
        `p${row}`,
      );
      const platform = architecture?.strategy === 'set' ? ['-A', architecture.value] : [];
      const defines = [...cache].map(([variable, { value }]) => defineArgument(variable, value));
      const spelledOut = (flags) =>
        configure(['-S.', '-B', binaryDir, '-G', generator, ...platform, ...defines, ...flags]);
      const expected = configure(['--preset', name]);
      assert.deepEqual(spelledOut(args), expected);
      if (!rows[row][0].warnings && !rows[row][0].errors) continue;
      // Their flags for a CMake before 4.4 still work, with a complaint.
      const older = spelledOut(olderArgs);
      assert.deepEqual(
        { ...older, output: older.output.replace(/^The .* option is deprecated.*\n/gm, '') },
        expected,
      );
    }
  });

  it('leaves out an inherited trace for a CMake before 4.4, which inherits none', async () => {
    const { resolve } = await open(configuring(presetsFor([[{}, { trace: { mode: 'on' } }]])));
    const { args, olderArgs } = resolve('configure', 'p0');
    assert.deepEqual([args, olderArgs], [['--trace'], []]);
  });

  it('builds', () =>
    compareWithPreset(
      'build',
      [
        [{ environment: { OWN: 'own', OUTER: null } }],
        [{ inheritConfigureEnvironment: false, configuration: 'Release', jobs: 0, verbose: true }],
        [
          { targets: [], jobs: 1 },
          { targets: ['second', '$env{OWN}'], environment: { OWN: 'first', OUTER: 'parent' } },
        ],
        [
          {
            cleanFirst: true,
            resolvePackageReferences: 'off',
            nativeToolOptions: ['-$env{OWN}'],
            environment: { OWN: 'n' },
          },
        ],
      ],
      {
        tool: 'cmake',
        prefix: ['--build'],
        argumentsOf: ({ args, targets, nativeToolOptions }) => [
          '--build',
          '.',
          ...args,
          ...targets.flatMap((target) => ['--target', target]),
          '--',
          ...nativeToolOptions,
        ],
      },
    ));

  it('tests', () =>
    compareWithPreset(
      'test',
      [
        [
          {
            output: { verbosity: 'verbose' },
            environment: { OWN: 'own' },
            execution: { timeout: 7, interactiveDebugging: false },
          },
        ],
        [
          {
            output: { outputOnFailure: true, maxTestNameWidth: 50, labelSummary: false },
            execution: { stopOnFailure: true, jobs: 1 },
          },
        ],
        [{ output: { quiet: true, outputLogFile: 'made.log', outputJUnitFile: 'made.xml' } }],
        [
          {
            output: {
              maxFailedTestOutputSize: 5,
              maxPassedTestOutputSize: 5,
              testOutputTruncation: 'head',
              subprojectSummary: false,
            },
          },
        ],
        [
          { filter: { include: { label: 'quick' }, exclude: { fixtures: { setup: 'f' } } } },
          { filter: { exclude: { fixtures: { cleanup: 'f' } } } },
        ],
        [{ filter: { include: { name: 'one' } } }, { filter: { exclude: { fixtures: { any: 'f' } } } }],
        [
          { filter: { exclude: { name: 'fails' } } },
          { filter: { exclude: { name: 'two', label: 'quick' } } },
        ],
        [{ filter: { include: { index: { start: 1, end: 3, stride: 2, specificTests: [6] } } } }],
        [{ filter: { include: { index: { start: 5 } } } }, { filter: { include: { index: { end: 5 } } } }],
        [{ filter: { include: { index: {} } } }],
        [
          {
            filter: { include: { name: 'two' } },
            output: { shortProgress: true },
            execution: { jobs: 0, testLoad: 999, scheduleRandom: true, enableFailover: true },
          },
        ],
        [{ execution: { resourceSpecFile: 'missing.json' } }],
        [{ filter: { include: { index: 'numbers.txt' } } }],
        [{ filter: { include: { index: '${sourceDir}/build/numbers.txt' } } }],
        [{ filter: { include: { name: 'last', useUnion: true, index: { start: 3, end: 3 } } } }],
        [
          { filter: { include: { name: 'last' } } },
          { filter: { include: { useUnion: true, index: { start: 3, end: 3 } } } },
        ],
        [{ filter: { include: { name: 'none' } }, execution: { noTestsAction: 'error' } }],
        [
          { filter: { include: { name: 'two' } }, execution: { jobs: '' } },
          { execution: { repeat: { mode: 'until-fail', count: 2 } } },
        ],
        [{ execution: { showOnly: 'json-v1' }, overwriteConfigurationFile: ['TimeOut=9'] }],
      ],
      { tool: 'ctest', shared: { configuration: 'Release' } },
    ));

  it('packages', () =>
    compareWithPreset(
      'package',
      [
        [{ generators: ['TGZ', 'ZIP'], configurations: ['Debug', 'Release'] }],
        [
          { variables: { A: '${presetName}' }, configFile: 'other.cmake' },
          { variables: { A: 'lost', B: 'b=c' }, output: { verbose: true } },
        ],
        [{ packageName: 'name', packageVersion: '1.2', vendorName: 'Us${generator}' }],
      ],
      { tool: 'cpack', shared: { packageDirectory: 'made' } },
    ));

  it('takes ${generator} from a build preset of the same name', async () => {
    const { root, resolve } = await open({
      ...bareProject(),
      ...configuring([base, { name: 'a', generator: 'Ninja', cacheVariables: { G: '${generator}' } }], {
        buildPresets: [{ name: 'a', configurePreset: 'base' }],
      }),
    });
    run('cmake', ['--preset', 'a', '-B', 'build'], root);
    assert.equal(resolve('configure', 'a').cache.get('G').value.text, cacheIn(path.join(root, 'build')).G);
  });
});
