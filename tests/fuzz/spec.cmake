sgrand_add_fuzzer(spec spec.c)
