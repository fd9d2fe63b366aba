#include "sim/noise.h"

const struct noise_loops *noise_loops_for(sgrand_kernel kernel)
{
#ifdef SIM_X86_LOOPS
    const int widest = kernel == SGRAND_KERNEL_AUTO || kernel == SGRAND_KERNEL_AVX512;
    if (widest && __builtin_cpu_supports("avx512f")) {
        return &noise_loops_avx512;
    }
    if ((widest || kernel == SGRAND_KERNEL_AVX2) && __builtin_cpu_supports("avx2")) {
        return &noise_loops_avx2;
    }
#endif
    (void)kernel;
    return &noise_loops_baseline;
}
