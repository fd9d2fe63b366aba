sgrand_add_fuzzer(npy npy.c frame_reading.c)
target_compile_definitions(fuzz-npy PRIVATE _GNU_SOURCE)
target_link_libraries(fuzz-npy PRIVATE sgrand_cli_input)
