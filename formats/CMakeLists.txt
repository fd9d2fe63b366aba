# Parsers that know nothing of the engine. They are part of libsgrand.
add_library(sgrand_formats OBJECT fields.c heading.c lines.c npy.c number.c problem.c row.c
                                  source.c table.c)
target_compile_definitions(sgrand_formats PRIVATE _POSIX_C_SOURCE=200809L)

# The same for the programs, which cannot see the library's hidden symbols, with what they alone need.
add_library(sgrand_program_formats STATIC EXCLUDE_FROM_ALL arguments.c output.c
                                          $<TARGET_OBJECTS:sgrand_formats>)
target_include_directories(sgrand_program_formats INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(sgrand_program_formats PRIVATE m)
target_compile_definitions(sgrand_program_formats PRIVATE _POSIX_C_SOURCE=200809L)
