import { helloProject } from './files';

/** A project that records the environment of each step in its build directory, and has a preset of each kind. */
export const presetsProject = (configure = {}, more = {}) => ({
  ...helloProject,
  'CMakeLists.txt': `${helloProject['CMakeLists.txt']}
    set(SEEN "$ENV{X}" CACHE STRING "" FORCE)
    add_custom_target(note COMMAND \${CMAKE_COMMAND} -E environment > build.env)
    enable_testing()
    add_test(NAME passes COMMAND sh -c "env > test.env")
    add_test(NAME fails COMMAND false)
    install(TARGETS hello)
    set(CPACK_PACKAGE_FILE_NAME hello)
    include(CPack)`,
  'CMakePresets.json': {
    version: 6,
    configurePresets: [
      {
        name: 'dev',
        displayName: 'Development',
        generator: 'Ninja',
        binaryDir: 'build',
        cacheVariables: { CMAKE_BUILD_TYPE: 'Debug' },
        ...configure,
      },
      {
        name: 'ci',
        inherits: 'dev',
        binaryDir: 'out/${presetName}',
        cacheVariables: { CMAKE_BUILD_TYPE: 'Release' },
      },
    ],
    buildPresets: [
      { name: 'dev', configurePreset: 'dev', targets: ['hello', 'note'], environment: { STEP: 'build' } },
      { name: 'ci', configurePreset: 'ci' },
    ],
    testPresets: ['dev', 'ci'].map((name) => ({
      name,
      configurePreset: name,
      filter: { exclude: { name: 'fails' } },
      environment: { STEP: 'test' },
    })),
    packagePresets: ['dev', 'ci'].map((name) => ({ name, configurePreset: name, generators: ['ZIP'] })),
    workflowPresets: [
      {
        name: 'release',
        steps: ['configure', 'build', 'test', 'package'].map((type) => ({ type, name: 'ci' })),
      },
    ],
    ...more,
  },
});

/** Its test leaves `tested-<configuration>` behind, and it installs into a folder for each configuration. */
export const multiConfigProject = (presets = {}) => ({
  ...helloProject,
  'CMakeLists.txt': `${helloProject['CMakeLists.txt']}
    enable_testing()
    add_test(NAME runs COMMAND sh -c "'$<TARGET_FILE:hello>' && touch tested-$<CONFIG>")
    install(TARGETS hello DESTINATION $<CONFIG>)
    set(CPACK_GENERATOR ZIP)
    set(CPACK_PACKAGE_FILE_NAME hello)
    include(CPack)`,
  'CMakePresets.json': {
    version: 6,
    configurePresets: [{ name: 'multi', generator: 'Ninja Multi-Config', binaryDir: 'build' }],
    ...Object.fromEntries(
      Object.entries(presets).map(([kind, list]) => [
        kind,
        list.map((preset) => (kind === 'workflowPresets' ? preset : { configurePreset: 'multi', ...preset })),
      ]),
    ),
  },
});
