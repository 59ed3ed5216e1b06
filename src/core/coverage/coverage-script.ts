// The CMake code that instruments a project. It adds options to targets, so what the project does to CMAKE_CXX_FLAGS is no matter.

/** Counters are written when a program exits, which one that fails an `assert` never does. */
const DUMP_ON_ABORT = `#pragma GCC system_header
#include <signal.h>
#include <unistd.h>
#ifdef __cplusplus
extern "C"
#endif
void __gcov_dump(void);
static void cmake_workbench_dump(int number) {
  alarm(10); /* Writing hangs if the program has aborted inside malloc. */
  __gcov_dump();
  signal(number, SIG_DFL);
  raise(number);
}
__attribute__((constructor)) static void cmake_workbench_watch(void) { signal(SIGABRT, cmake_workbench_dump); }
`;

export const COVERAGE_SCRIPT = `if(NOT COMMAND _workbench_check_coverage)
  # Atomic counters stay right when threads share them.
  foreach(_workbench_language C CXX)
    set(_workbench_is "COMPILE_LANG_AND_ID:\${_workbench_language}")
    set(_workbench_is_recent "VERSION_GREATER_EQUAL:$<\${_workbench_language}_COMPILER_VERSION>,13")
    set_property(GLOBAL APPEND PROPERTY _workbench_coverage_options
      "$<$<COMPILE_LANGUAGE:\${_workbench_language}>:--coverage>"
      "$<$<\${_workbench_is},GNU>:-fprofile-update=prefer-atomic>"
      "$<$<AND:$<\${_workbench_is},Clang,AppleClang>,$<\${_workbench_is_recent}>>:-fprofile-update=atomic>")
  endforeach()

  function(_workbench_check_coverage language extension)
    if(NOT CMAKE_\${language}_COMPILER_LOADED OR _WORKBENCH_COVERS_\${language})
      return()
    endif()
    set(id "\${CMAKE_\${language}_COMPILER_ID}")
    set(compiler "\${CMAKE_\${language}_COMPILER}")
    string(REGEX MATCH "^[0-9]+" major "\${CMAKE_\${language}_COMPILER_VERSION}")
    if(MSVC OR NOT (id STREQUAL "GNU" AND major GREATER 8 OR id MATCHES "^(Apple)?Clang$" AND major GREATER 10))
      message(FATAL_ERROR "Coverage needs GCC 9 or Clang 11 or later, and \${compiler} is neither. Select another kit or preset, or have the project write lcov files for cmake.coverageInfoFiles.")
    endif()
    set(folder "\${CMAKE_BINARY_DIR}/CMakeFiles/coverage")
    file(WRITE "\${folder}/main.\${extension}" "int main(void) { return 0; }\\n")
    try_compile(_WORKBENCH_COVERS_\${language} "\${folder}" "\${folder}/main.\${extension}"
      LINK_OPTIONS --coverage OUTPUT_VARIABLE output)
    if(NOT _WORKBENCH_COVERS_\${language} AND output MATCHES "clang_rt[.]profile")
      message(FATAL_ERROR "Coverage needs the profile runtime of \${compiler}. Install compiler-rt (on Debian and Ubuntu, the package libclang-rt-\${major}-dev).")
    elseif(NOT _WORKBENCH_COVERS_\${language} AND output MATCHES "-lgcov|libgcov")
      message(FATAL_ERROR "Coverage needs the libgcov of \${compiler}. Install it (on Debian and Ubuntu, the package libgcc-\${major}-dev).")
    endif()
  endfunction()

  function(_workbench_dump_on_abort target)
    get_property(sources TARGET \${target} PROPERTY SOURCES)
    if(sources MATCHES "[.](cpp|cc|cxx)(;|$)")
      set(extension cpp)
    elseif(sources MATCHES "[.]c(;|$)")
      set(extension c)
    else()
      return()
    endif()
    set(file "\${CMAKE_BINARY_DIR}/.cmake/dump-on-abort")
    file(CONFIGURE OUTPUT "\${file}.h" CONTENT [[${DUMP_ON_ABORT}]])
    file(CONFIGURE OUTPUT "\${file}.\${extension}" CONTENT "#include \\"dump-on-abort.h\\"\\n")
    set_property(TARGET \${target} APPEND PROPERTY SOURCES "\${file}.\${extension}")
  endfunction()

  # At the end, for a project that has replaced the options of a target. CMake drops those that repeat.
  function(_workbench_cover directory)
    get_property(options GLOBAL PROPERTY _workbench_coverage_options)
    get_property(targets DIRECTORY "\${directory}" PROPERTY BUILDSYSTEM_TARGETS)
    foreach(target IN LISTS targets)
      get_property(type TARGET \${target} PROPERTY TYPE)
      if(NOT type MATCHES "^(UTILITY|INTERFACE_LIBRARY)$")
        set_property(TARGET \${target} APPEND PROPERTY COMPILE_OPTIONS \${options})
        set_property(TARGET \${target} APPEND PROPERTY LINK_OPTIONS --coverage)
      endif()
      if(type STREQUAL "EXECUTABLE" AND UNIX)
        _workbench_dump_on_abort(\${target})
      endif()
    endforeach()
    get_property(children DIRECTORY "\${directory}" PROPERTY SUBDIRECTORIES)
    foreach(child IN LISTS children)
      _workbench_cover("\${child}")
    endforeach()
  endfunction()

  if(CMAKE_VERSION VERSION_LESS 3.19)
    get_property(_workbench_options GLOBAL PROPERTY _workbench_coverage_options)
    add_compile_options(\${_workbench_options})
    add_link_options(--coverage)
  else()
    cmake_language(DEFER DIRECTORY "\${CMAKE_SOURCE_DIR}" CALL _workbench_cover "\${CMAKE_SOURCE_DIR}")
  endif()
endif()
_workbench_check_coverage(C c)
_workbench_check_coverage(CXX cpp)
`;
