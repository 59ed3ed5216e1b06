// A project that knows nothing of checkers, with one bug for each. The argument of its program chooses the bug.
const source = `#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
void drop(char *block);
int counter = COUNTER;
char *volatile kept;
void *count(void *unused) {
  counter++; // race
  return unused;
}
int main(int argc, char **argv) {
  char bug[20] = "";
  if (argc > 1) strcpy(bug, argv[1]);
  else if (scanf("%19s", bug) != 1) return 3;
  if (!strcmp(bug, "freed")) {
    kept = calloc(1, 4); // allocation
    drop(kept);
    return kept[0]; // freed
  }
  for (int i = 0; !strcmp(bug, "leak") && i < 9; i++) {
    kept = malloc(9); // leak
    kept = 0;
  }
  if (!strcmp(bug, "overflow")) counter += 2147483647; // overflow
  if (!strcmp(bug, "race")) {
    pthread_t first, second;
    pthread_create(&first, 0, count, 0);
    pthread_create(&second, 0, count, 0);
    pthread_join(first, 0);
    pthread_join(second, 0);
  }
  return 0;
}
`;

/** From 1. */
export const lineOf = (mark) => source.split('\n').findIndex((line) => line.endsWith(`// ${mark}`)) + 1;

export const faultyProject = (more = '') => ({
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.15)
project(faulty C)
set(CMAKE_C_FLAGS "-Werror -DCOUNTER=1")
add_library(helper SHARED helper.c)
target_link_options(helper PRIVATE -Wl,--no-undefined)
add_executable(app "the app.c")
target_link_libraries(app helper pthread)
enable_testing()
foreach(bug none freed leak overflow race)
  add_test(NAME \${bug} COMMAND app \${bug})
endforeach()
${more}
`,
  'helper.c': '#include <stdlib.h>\nvoid drop(char *block) { free(block); }\n',
  'the app.c': source,
});
