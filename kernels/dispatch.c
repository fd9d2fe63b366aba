typedef int sg_kernels_unit;
