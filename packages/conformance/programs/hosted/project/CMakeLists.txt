# A project as users have them: a shared library, and a test that reads a file from the source tree.
cmake_minimum_required(VERSION 3.20)
project(dot C)
enable_testing()

add_library(dot SHARED dot.c)
target_compile_options(dot PRIVATE -O2 -march=armv8.6-a+sve)
add_executable(dot_test dot_test.c)
target_link_libraries(dot_test dot)

add_test(NAME right COMMAND dot_test ${CMAKE_SOURCE_DIR}/values.txt 385)
add_test(NAME wrong COMMAND dot_test ${CMAKE_SOURCE_DIR}/values.txt 384)
set_tests_properties(wrong PROPERTIES WILL_FAIL TRUE)
