sgrand_add_tests(code)
