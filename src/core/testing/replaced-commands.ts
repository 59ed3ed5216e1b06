// CTest has no option that changes the command of a test. It does read its tests as CMake code, so for one run
// `add_test` is replaced. The tests keep their order, properties and fixtures.
import { createHash } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import { withTemporaryFile } from '../documents/text-file';
import { toCMakePath, unlessMissing } from '../system/files';
import { listProperty, type TestCase } from './test-case';

/** Looks for a file that is named after the test's id. */
const ADD_TEST = `set(_workbench_folder "\${CMAKE_CURRENT_LIST_DIR}")
function(add_test)
  get_property(count GLOBAL PROPERTY "workbench \${ARGV0}")
  math(EXPR count "0\${count} + 1")
  set_property(GLOBAL PROPERTY "workbench \${ARGV0}" \${count})
  string(SHA256 key "\${count}:\${ARGV0}")
  if(EXISTS "\${_workbench_folder}/\${key}")
    include("\${_workbench_folder}/\${key}")
  else()
    _add_test("\${ARGV0}" "\${ARGV1}")
  endif()
endfunction()
`;

type Commanded = Pick<TestCase, 'id' | 'name'> & { readonly command?: readonly string[] };

/** Lends `use` a script that gives these tests their commands, if CTest reads it first. No other test is fit to run. */
export function withCommandScript<T>(
  tests: readonly Commanded[],
  use: (script: string) => Promise<T>,
): Promise<T> {
  return withTemporaryFile('tests.cmake', ADD_TEST, async (script) => {
    for (const { id, name, command } of tests) {
      const file = path.join(path.dirname(script), createHash('sha256').update(id).digest('hex'));
      if (command) await fs.writeFile(file, `_add_test(${[name, ...command].map(quoted).join(' ')})\n`);
    }
    return use(script);
  });
}

/** Lends `use` a directory in which CTest finds the tests of `original` with those commands. No file there is changed. */
export function withStandInDirectory<T>(
  tests: readonly TestCase[],
  original: string,
  use: (directory: string) => Promise<T>,
): Promise<T> {
  return withCommandScript(tests, async (script) => {
    const directory = path.dirname(script);
    const write = (name: string, text: string): Promise<void> =>
      fs.writeFile(path.join(directory, name), text);
    const spelled = (file: string): string => quoted(toCMakePath(file, process.platform));
    // A relative one would start from here.
    const workingDirectories = tests
      .filter((test) => listProperty(test, 'WORKING_DIRECTORY').some((written) => !path.isAbsolute(written)))
      .map(
        (test) =>
          `set_tests_properties(${quoted(test.name)} PROPERTIES WORKING_DIRECTORY ${spelled(test.workingDirectory)})`,
      );
    const lines = [`include(${spelled(script)})`, `subdirs(${spelled(original)})`, ...workingDirectories];
    await write('CTestTestfile.cmake', `${lines.join('\n')}\n`);
    await write(
      'CTestCustom.cmake',
      `include(${spelled(path.join(original, 'CTestCustom.cmake'))} OPTIONAL)\n`,
    );
    // These have the default timeout. Their build directory would send CTest back to the original.
    for (const name of ['CTestConfiguration.ini', 'DartConfiguration.tcl']) {
      const text = await unlessMissing(fs.readFile(path.join(original, name), 'utf8'));
      if (text !== undefined) await write(name, text.replace(/^BuildDirectory:.*/gm, ''));
    }
    return use(directory);
  });
}

function quoted(text: string): string {
  return `"${text.replace(/[\\"$]/g, '\\$&').replaceAll('\r', '\\r')}"`;
}
