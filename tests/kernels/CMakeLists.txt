sgrand_add_tests(kernels)
