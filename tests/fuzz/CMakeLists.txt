# sgrand_add_fuzzer(NAME SOURCES...) builds fuzz-NAME. Its seeds are in seeds/NAME.
function(sgrand_add_fuzzer name)
  add_executable(fuzz-${name} ${ARGN})
  target_include_directories(fuzz-${name} PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/engine
                                                  ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(fuzz-${name} PRIVATE sgrand_static m)
  target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
endfunction()

file(GLOB fuzzer_lists CONFIGURE_DEPENDS *.cmake)
foreach(fuzzer_list ${fuzzer_lists})
  include(${fuzzer_list})
endforeach()
