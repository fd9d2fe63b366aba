#include "commands.h"
#include "sign_check.h"

#include "sgrand/sgrand.h"

#include <inttypes.h>

static void print_kernels(const char *key, sgrand_kernel_support support)
{
    printf("%s:", key);
    for (sgrand_kernel kernel = SGRAND_KERNEL_SCALAR; sgrand_kernel_name(kernel); kernel++) {
        if (sgrand_kernel_query(kernel) == support) {
            printf(" %s", sgrand_kernel_name(kernel));
        }
    }
    printf("\n");
}

static void print_families(void)
{
    printf("limits: n up to %d, n - k up to %d\n", SGRAND_MAX_N, SGRAND_MAX_R);
    const sgrand_family *family = NULL;
    for (size_t i = 0; (family = sgrand_family_at(i)); i++) {
        printf("family: %-26s %s (%s)\n", family->example, family->summary, family->syntax);
    }
    printf("crc-names:");
    for (size_t i = 0; sgrand_crc_name(i); i++) {
        printf(" %s", sgrand_crc_name(i));
    }
    printf("\n");
}

static void print_code(const sgrand_code *code)
{
    static const uint8_t zeros[SGRAND_MAX_N];
    const size_t n = sgrand_code_n(code);
    const size_t k = sgrand_code_k(code);
    printf("code: %s\n", sgrand_code_description(code));
    printf("n: %zu\nk: %zu\nr: %zu\n", n, k, n - k);
    printf("rate: %.4f\n", (double)k / (double)n);
    printf("distance-at-least: %zu\n", sgrand_code_distance_bound(code));
    printf("linear: %s\n", sgrand_syndrome(code, zeros) == 0 ? "yes" : "no");
    printf("sign-flip-visible: %s\n", sign_flip_is_visible(code) ? "yes" : "no");
    if (sgrand_code_mask_bits(code) > 0) {
        printf("mask-bits: %zu\n", sgrand_code_mask_bits(code));
        printf("mask: 0x%" PRIX64 "\n", sgrand_code_mask(code));
    }
}

enum status run_info(const struct settings *settings, const sgrand_code *code)
{
    if (settings->export_matrix != EXPORT_NOTHING) {
        return run_export(settings, code);
    }
    if (code) {
        print_code(code);
    }
    printf("version: %s\n", sgrand_version());
    print_kernels("kernels", SGRAND_KERNEL_NATIVE);
    print_kernels("translated", SGRAND_KERNEL_PORTABLE);
    if (!code) {
        print_families();
    }
    return STATUS_DONE;
}
