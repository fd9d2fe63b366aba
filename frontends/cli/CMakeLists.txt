find_package(Threads REQUIRED)

# The frame readers are a library of their own, for the fuzzers.
file(GLOB input_sources CONFIGURE_DEPENDS input/*.c)
add_library(sgrand_cli_input STATIC ${input_sources})
target_compile_definitions(sgrand_cli_input PUBLIC _XOPEN_SOURCE=700 _FILE_OFFSET_BITS=64)
target_link_libraries(sgrand_cli_input PUBLIC sgrand_program_common sgrand_static m)

file(GLOB cli_sources CONFIGURE_DEPENDS *.c)
add_executable(sgrand-cli ${cli_sources})
target_link_libraries(sgrand-cli PRIVATE sgrand_cli_input Threads::Threads)
# For F_SETPIPE_SZ and the affinity of threads.
set_source_files_properties(input_file.c thread.c PROPERTIES COMPILE_DEFINITIONS _GNU_SOURCE)
set_target_properties(sgrand-cli PROPERTIES OUTPUT_NAME sgrand)
