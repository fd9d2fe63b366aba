/* Decoder options that between them reach every part of a decoder. */
#ifndef SGRAND_TESTS_SETTINGS_H
#define SGRAND_TESTS_SETTINGS_H

#include "support/support.h"

#include <stdbool.h>

enum { SETTING_LIST_SIZE = 4, SETTING_SYMBOL_BITS = 2 };

/* Writes combination `index`, counting from 0. False after the last. */
bool setting_at(size_t index, sgrand_options *options);

/* Fails the test on an error. */
sgrand_decoder *decoder_with(const sgrand_code *code, const sgrand_options *options);

#endif
