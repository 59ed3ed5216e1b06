import { fileOfLines, type NewFile } from './new-files';
import type { ProjectOptions } from './project-options';

interface LibrarySources {
  readonly header: NewFile;
  readonly source: NewFile;
  readonly test: NewFile;
}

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

export function librarySources({ name, language }: ProjectOptions): LibrarySources {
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
