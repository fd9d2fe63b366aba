sgrand_add_tests(modem)
