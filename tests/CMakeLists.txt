add_library(sgrand_test_support STATIC support/support.c)
target_include_directories(sgrand_test_support PUBLIC . ${PROJECT_SOURCE_DIR}
                                                      ${PROJECT_SOURCE_DIR}/engine)
target_compile_definitions(sgrand_test_support PUBLIC _POSIX_C_SOURCE=200809L
                           PRIVATE DEFAULT_DATA="${PROJECT_SOURCE_DIR}/../shared/data")
find_package(Threads REQUIRED)
target_link_libraries(sgrand_test_support PUBLIC sgrand_static m Threads::Threads)

# Criterion starts each test by executing its own binary again, which fails under qemu-user and
# ThreadSanitizer. There the same tests run in one process.
if(CMAKE_CROSSCOMPILING OR SGRAND_SANITIZE MATCHES thread)
  add_library(sgrand_test_runner STATIC support/in_process/runner.c)
  target_include_directories(sgrand_test_runner PUBLIC support/in_process)
  target_link_libraries(sgrand_test_support PUBLIC sgrand_test_runner)
else()
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(CRITERION REQUIRED IMPORTED_TARGET criterion)
  target_link_libraries(sgrand_test_support PUBLIC PkgConfig::CRITERION)
endif()

# sgrand_add_tests(NAME [LIBRARIES...]) builds test-NAME from the calling folder's C files.
function(sgrand_add_tests name)
  file(GLOB sources CONFIGURE_DEPENDS *.c)
  add_executable(test-${name} ${sources})
  target_link_libraries(test-${name} PRIVATE ${ARGN} sgrand_test_support)
  add_test(NAME ${name} COMMAND test-${name})
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
list(FILTER suites EXCLUDE REGEX "/fuzz/CMakeLists.txt$")
foreach(suite ${suites})
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
