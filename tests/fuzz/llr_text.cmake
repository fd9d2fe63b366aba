sgrand_add_fuzzer(llr_text llr_text.c frame_reading.c)
target_compile_definitions(fuzz-llr_text PRIVATE _GNU_SOURCE)
target_link_libraries(fuzz-llr_text PRIVATE sgrand_cli_input)
