/** Its targets are linked in every way that CMake's own description leaves out or blurs. */
export const linkedProject = {
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.23)
project(linked C)
set(CMAKE_C_STANDARD 99)
set(CMAKE_C_FLAGS "\${CMAKE_C_FLAGS} -Wshadow")
string(APPEND CMAKE_C_FLAGS " -Wundef")
function(try_flag flag)
  set(CMAKE_C_FLAGS "\${CMAKE_C_FLAGS} \${flag}")
endfunction()
try_flag(-Wswitch)
set(saved "\${CMAKE_C_FLAGS}")
set(CMAKE_C_FLAGS -w)
set(CMAKE_C_FLAGS "\${saved}")
add_definitions(-DOLD_STYLE -Wformat)
add_compile_options(-Wextra)
include_directories(everywhere)
add_library(Vendor::sdk INTERFACE IMPORTED)
set_target_properties(Vendor::sdk PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "\${CMAKE_SOURCE_DIR}/sdk")
add_library(Vendor::unused INTERFACE IMPORTED)
function(use target)
  target_link_libraries(\${target} PRIVATE \${ARGN})
endfunction()
add_subdirectory(libs)
add_executable(app main.c shared.c $<TARGET_OBJECTS:objects>)
use(app ns::middle m)
target_link_libraries(app PRIVATE $<$<CONFIG:Debug>:ping> $<$<CONFIG:Release>:hidden>)
target_compile_definitions(app PRIVATE "GREETING=\\"a b\\"")
set_target_properties(app PROPERTIES COMPILE_FLAGS "-Wcast-align" C_VISIBILITY_PRESET hidden)
set_source_files_properties(main.c PROPERTIES COMPILE_DEFINITIONS ONLY_MAIN COMPILE_FLAGS -Wvla)
add_custom_target(generate)
add_dependencies(app generate)
add_custom_target(run COMMAND app)
if(WIN32)
  target_link_libraries(app PRIVATE far)
endif()
set(CMAKE_C_FLAGS "\${CMAKE_C_FLAGS} -Wswitch")
`,
  'libs/CMakeLists.txt': `add_library(far STATIC far.c)
target_compile_definitions(far PUBLIC PLANTED=1 PRIVATE FAR_ONLY)
target_include_directories(far PUBLIC include)
target_compile_options(far INTERFACE "$<$<COMPILE_LANGUAGE:C>:-Wconversion;-Wcomment>" "SHELL:-include stddef.h")
target_compile_features(far INTERFACE c_std_11)
target_precompile_headers(far INTERFACE <stdio.h>)
add_library(bridge INTERFACE)
target_link_libraries(bridge INTERFACE $<BUILD_INTERFACE:far> Vendor::sdk)
add_library(hidden STATIC far.c)
target_compile_definitions(hidden PUBLIC PLANTED=1)
add_library(middle SHARED ../shared.c)
add_library(ns::middle ALIAS middle)
target_link_libraries(middle PRIVATE hidden PUBLIC bridge)
add_library(ping STATIC far.c)
add_library(pong STATIC far.c)
target_link_libraries(ping pong)
set_property(TARGET pong APPEND PROPERTY LINK_LIBRARIES ping)
add_library(objects OBJECT far.c)
`,
  'main.c': 'int main(void) { return 0; }\n',
  'shared.c': 'int shared;\n',
  'stray/stray.c': '',
  'libs/far.c': 'int far;\n',
  'libs/include/far.h': '',
  'sdk/sdk.h': '',
};

/** `file:line` of the first line of one of its files that holds the text. */
export function lineWith(file, text) {
  return `${file}:${linkedProject[file].split('\n').findIndex((line) => line.includes(text)) + 1}`;
}
