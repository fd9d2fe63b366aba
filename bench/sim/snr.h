/* Signal-to-noise ratios. A point of a curve is its Eb/N0 in whole millionths of a dB, so that it
 * is the same point, with the same noise, however the command line spelled it. */
#ifndef SGRAND_SIM_SNR_H
#define SGRAND_SIM_SNR_H

#include "sgrand/code.h"

#include <stdint.h>

typedef int32_t snr_point;

snr_point snr_from_decibels(double decibels);
double snr_decibels(snr_point point);

/* 10^(decibels / 10), with the same bits on every machine. */
double power_ratio(double decibels);

/* The energy of a code bit over N0. Eb counts message bits only. */
double snr_per_code_bit(snr_point point, const sgrand_code *code);

/* The chance that the hard decision on a BPSK sample is wrong, and its inverse. */
double snr_crossover(snr_point point, const sgrand_code *code);
snr_point snr_from_crossover(double crossover, const sgrand_code *code);

#endif
