export const SYSROOT = '/usr/aarch64-linux-gnu';

/** A toolchain file for AArch64. */
export const crossToolchain = (more = `set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -L ${SYSROOT})`) => `
  set(CMAKE_SYSTEM_NAME Linux)
  set(CMAKE_SYSTEM_PROCESSOR aarch64)
  set(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)
  ${more}`;

/** `app` exits with twice its number of words, which a shared library works out. With WAIT set, it never ends. */
export const crossProject = (more = '') => ({
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.22)
    project(Cross C)
    enable_testing()
    add_library(twice SHARED twice.c)
    add_executable(app main.c)
    target_link_libraries(app twice)
    add_test(NAME four COMMAND app "a b")
    ${more}`,
  'twice.c': 'int twice(int number) {\n  return 2 * number;\n}\n',
  'main.c': `#include <stdio.h>
    #include <stdlib.h>
    #include <unistd.h>
    int twice(int);
    int main(int argc, char** argv) {
      FILE* file = fopen("pid", "w");
      fprintf(file, "%d", getpid());
      fclose(file);
      printf("%s %s\\n", argv[argc - 1], getenv("BY"));
      while (getenv("WAIT")) usleep(1000);
      return twice(argc);
    }`,
});
