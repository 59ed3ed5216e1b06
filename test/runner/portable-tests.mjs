// The parts of core's tests that run without a compiler or a POSIX tool.
const filesOf = (names) => names.map((name) => `test/core/${name}.test.ts`);

/** These need nothing but Node. `npm run check` runs them. */
export const nodeOnlyTests = filesOf([
  'cache-editor/entries',
  'documents/json5',
  'documents/reading',
  'kits/catalog',
  'language/index',
  'language/navigation',
  'language/rename',
  'language/structure',
  'problems/formats',
  'problems/lifetime',
  'problems/progress',
  'problems/user-matchers',
  'project/progress',
  'project/source-directories',
  'source-lists/neighbours',
  'source-lists/project-lists',
  'testing/parsing',
  'variants/variants',
]);

/** With those that also need CMake. They run under Wine too. */
export const portableTests = [
  ...nodeOnlyTests,
  ...filesOf([
    'driver/deletion',
    'presets/reading',
    'presets/rules',
    'project/queue',
    'settings/expansion',
    'setup/precedence',
    'syntax/parser',
  ]),
];
