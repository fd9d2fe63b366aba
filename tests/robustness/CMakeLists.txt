sgrand_add_tests(robustness)

# allocator.c sees every allocation of the library; test_imports.py shows that it has no other way.
target_link_options(test-robustness PRIVATE
                    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free)
