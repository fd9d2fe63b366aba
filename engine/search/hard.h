/* Hard-decision GRAND: patterns go by Hamming weight, and within one weight in dictionary order of
 * their places. Binomials give a pattern's place, so ties cost nothing. */
#ifndef SGRAND_SEARCH_HARD_H
#define SGRAND_SEARCH_HARD_H

#include "search/shortcut.h"

/* The most bits in any of the first `budget` patterns. */
size_t sg_hard_most_flips(size_t n, double budget);

/* The pattern's place, from 1. */
double sg_hard_place(size_t n, const struct sg_pattern *pattern);

/* Looks for the first pattern of one or two bits that gives a codeword, by hashing. If there is
 * none, `found` gets an infinite weight. */
bool sg_hard_look_up(const struct sg_shortcut *shortcut, struct sg_search *search,
                     struct sg_pattern *found);

#endif
