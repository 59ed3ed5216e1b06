import path from 'node:path';
import { isFile } from '../system/files';
import { createAll, fileOfLines, type NewFile } from './new-files';
import type { ProjectOptions } from './project-options';
import { librarySources, presetsFile, programSource } from './templates';

/** What differs between a program and a library. The lists of text are lines of CMakeLists.txt. */
interface Layout {
  readonly mainSource: string;
  readonly sources: readonly NewFile[];
  readonly target: readonly string[];
  readonly test: readonly string[];
  readonly install: readonly string[];
}

/** Creates all files of a project or none, and resolves to the path of its main source file. */
export async function createProject(directory: string, options: ProjectOptions): Promise<string> {
  const layout =
    options.kind === 'program' ? await programLayout(directory, options) : libraryLayout(options);
  await createAll(directory, [
    ...layout.sources,
    ...(options.presets ? [presetsFile(options)] : []),
    // Last, because the folder counts as a project from the moment that it has this file.
    listsFile(options, layout),
  ]);
  return path.join(directory, layout.mainSource);
}

async function programLayout(directory: string, options: ProjectOptions): Promise<Layout> {
  const { name } = options;
  const main = programSource(options);
  return {
    mainSource: main.path,
    sources: (await isFile(path.join(directory, main.path))) ? [] : [main],
    target: [
      `add_executable(${name} ${main.path})`,
      `target_compile_features(${name} PRIVATE ${standardOf(options)})`,
    ],
    test: [`add_test(NAME ${name}_runs COMMAND ${name})`],
    install: [`install(TARGETS ${name})`],
  };
}

function libraryLayout(options: ProjectOptions): Layout {
  const { name } = options;
  const { header, source, test } = librarySources(options);
  return {
    mainSource: source.path,
    sources: [header, source, ...(options.ctest ? [test] : [])],
    target: [
      `add_library(${name} ${source.path} ${header.path})`,
      `target_include_directories(${name} PUBLIC include)`,
      `target_compile_features(${name} PUBLIC ${standardOf(options)})`,
    ],
    test: [
      `add_executable(${name}_test ${test.path})`,
      `target_link_libraries(${name}_test PRIVATE ${name})`,
      `add_test(NAME ${name}_test COMMAND ${name}_test)`,
    ],
    install: [`install(TARGETS ${name})`, 'install(DIRECTORY include/ TYPE INCLUDE)'],
  };
}

function standardOf({ language }: ProjectOptions): string {
  return language === 'C' ? 'c_std_11' : 'cxx_std_17';
}

function listsFile({ name, language, ctest, cpack }: ProjectOptions, layout: Layout): NewFile {
  return fileOfLines('CMakeLists.txt', [
    'cmake_minimum_required(VERSION 3.14)',
    `project(${name} VERSION 0.1.0 LANGUAGES ${language === 'C' ? 'C' : 'CXX'})`,
    '',
    ...layout.target,
    ...(ctest ? ['', 'enable_testing()', ...layout.test] : []),
    // The default generator on Windows needs NSIS, which few have.
    ...(cpack ? ['', ...layout.install, 'set(CPACK_GENERATOR ZIP)', 'include(CPack)'] : []),
  ]);
}
