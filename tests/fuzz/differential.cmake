sgrand_add_fuzzer(differential differential.c)
