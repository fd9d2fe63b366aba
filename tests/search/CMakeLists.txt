sgrand_add_tests(search)
