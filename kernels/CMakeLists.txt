add_library(sgrand_kernels OBJECT dispatch.c)
