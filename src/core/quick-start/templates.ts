import { fileOfLines, type NewFile } from './new-files';
import type { ProjectOptions } from './project-options';

export function programSource({ name, language }: ProjectOptions): NewFile {
  return language === 'C'
    ? fileOfLines('main.c', [
        '#include <stdio.h>',
        '',
        'int main(void) {',
        `    puts("Hello from ${name}!");`,
        '    return 0;',
        '}',
      ])
    : fileOfLines('main.cpp', [
        '#include <iostream>',
        '',
        'int main() {',
        `    std::cout << "Hello from ${name}!\\n";`,
        '}',
      ]);
}

export function librarySources({
  name,
  language,
}: ProjectOptions): Record<'header' | 'source' | 'test', NewFile> {
  const [extension, noParameters] = language === 'C' ? ['c', 'void'] : ['cpp', ''];
  // In a folder of its own, so that a library called "math" hides no system header.
  const header = `${name}/${name}.h`;
  const add = `${name.replaceAll('-', '_')}_add`;
  const signature = `int ${add}(int a, int b)`;
  return {
    header: fileOfLines(`include/${header}`, ['#pragma once', '', `${signature};`]),
    source: fileOfLines(`src/${name}.${extension}`, [
      `#include "${header}"`,
      '',
      `${signature} {`,
      '    return a + b;',
      '}',
    ]),
    test: fileOfLines(`tests/${name}_test.${extension}`, [
      `#include "${header}"`,
      '',
      `int main(${noParameters}) {`,
      `    return ${add}(2, 3) == 5 ? 0 : 1;`,
      '}',
    ]),
  };
}

export const INITIAL_PRESET = 'debug';

const buildTypes = [
  { name: INITIAL_PRESET, buildType: 'Debug' },
  { name: 'release', buildType: 'Release' },
];

/** It names no generator and no compiler, so that it works on every machine. */
export function presetsFile({ ctest, cpack }: ProjectOptions): NewFile {
  const presets = {
    // The oldest versions that do: package presets came with CMake 3.25, an optional generator with 3.21.
    version: cpack ? 6 : 3,
    configurePresets: buildTypes.map(({ name, buildType }) => ({
      name,
      displayName: buildType,
      binaryDir: '${sourceDir}/out/build/${presetName}',
      cacheVariables: { CMAKE_BUILD_TYPE: buildType, CMAKE_EXPORT_COMPILE_COMMANDS: true },
    })),
    buildPresets: forEachBuildType((configuration) => ({ configuration })),
    ...(ctest && {
      testPresets: forEachBuildType((configuration) => ({
        configuration,
        output: { outputOnFailure: true },
      })),
    }),
    ...(cpack && {
      packagePresets: forEachBuildType((configuration) => ({ configurations: [configuration] })),
    }),
  };
  return fileOfLines('CMakePresets.json', [JSON.stringify(presets, null, 2)]);
}

function forEachBuildType(fieldsOf: (buildType: string) => object): object[] {
  return buildTypes.map(({ name, buildType }) => ({ name, configurePreset: name, ...fieldsOf(buildType) }));
}
