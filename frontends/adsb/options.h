/* The command line of sgrand-adsb. */
#ifndef SGRAND_ADSB_OPTIONS_H
#define SGRAND_ADSB_OPTIONS_H

#include <stdbool.h>

#include "samples.h"

struct options {
    const char *path; /* "-" for standard input */
    enum sample_format format;
    double sample_rate;
    double false_accept_rate;
    bool corrects;
};

enum request { REQUEST_RECEIVE, REQUEST_ANSWERED, REQUEST_WRONG };

/* Prints the help or the version if asked to, and what is wrong with a wrong request. */
enum request parse_options(int argc, char **argv, struct options *options);

#endif
