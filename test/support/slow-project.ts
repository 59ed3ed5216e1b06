/**
 * `slow.h` is slow to parse, and `Count` slow to instantiate. Three commands in a row delay `app`, the last through an
 * order-only dependency. `lone` takes longer than each of them, and waits for nothing.
 */
export const slowProject = {
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.20)
project(Slow CXX)
set(CMAKE_CXX_FLAGS "")
add_custom_command(OUTPUT one also COMMAND sleep 0.4 COMMAND touch one also)
add_custom_command(OUTPUT two COMMAND sleep 0.4 COMMAND touch two DEPENDS one)
add_custom_target(three COMMAND sleep 0.4 DEPENDS two)
add_custom_target(lone ALL COMMAND sleep 0.5)
add_subdirectory(sub)
add_executable(app main.cpp)
target_link_libraries(app part)
add_dependencies(app three)
`,
  'sub/CMakeLists.txt': 'add_library(part a.cpp b.cpp)\nset_target_properties(part PROPERTIES COMPILE_OPTIONS -w)\n',
  'sub/slow one.h': `#include <stddef.h>
template <int A, int B> struct Count { static const int n = (Count<A - 1, B>::n + Count<A, B - 1>::n) % 7; };
template <int B> struct Count<0, B> { static const int n = 1; };
template <int A> struct Count<A, 0> { static const int n = 1; };
static const size_t count = Count<60, 60>::n;
`,
  'sub/quick.h': 'int a();\n',
  'sub/a.cpp': '#include "quick.h"\n#include "slow one.h"\nint a() { return count; }\n',
  'sub/b.cpp': '#include "slow one.h"\nint b() { return count; }\n',
  'main.cpp': 'int main() {}\n',
};
