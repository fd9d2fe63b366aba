sgrand_add_fuzzer(matrix matrix.c)
