#include "support/support.h"

#include <unistd.h>

const char *data_path(const char *name)
{
    static char path[4096];
    const char *folder = getenv("SGRAND_DATA");
    (void)snprintf(path, sizeof path, "%s/%s", folder ? folder : DEFAULT_DATA, name);
    if (access(path, R_OK) != 0) {
        cr_assert_null(getenv("SGRAND_REQUIRE_DATA"), "%s is absent", path);
        cr_skip_test("%s is absent: set SGRAND_DATA", path);
    }
    return path;
}

sgrand_code *code_of(const char *spec)
{
    sgrand_code *code = NULL;
    sgrand_error error = {0};
    const sgrand_errc outcome = sgrand_code_from_spec(&code, spec, &error);
    cr_assert_eq(outcome, SGRAND_OK, "%s: %s", spec, error.message);
    return code;
}
