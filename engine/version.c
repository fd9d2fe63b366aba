#include "sgrand/common.h"

#define QUOTE(text) #text
#define DOTTED(major, minor, patch) QUOTE(major) "." QUOTE(minor) "." QUOTE(patch)

const char *sgrand_version(void)
{
    return DOTTED(SGRAND_VERSION_MAJOR, SGRAND_VERSION_MINOR, SGRAND_VERSION_PATCH);
}
