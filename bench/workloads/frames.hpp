// Seeded frames of a code, as a receiver would see them.
#pragma once

#include "workloads/library.hpp"

#include <vector>

enum class Signal {
    bpsk,  // over Gaussian noise, as LLRs
    faded, // the same, with a known Rayleigh gain for each bit
    qam16, // over Gaussian noise, as 16 log-likelihoods a symbol
    none   // the LLRs of Gaussian noise alone
};

struct Channel {
    const char *spec;
    double ebn0_db;
    size_t frames;
    Signal signal = Signal::bpsk;

    std::string name() const;
};

struct Frames {
    Frames(const Library &library, const Channel &channel);

    size_t n, k, count;
    size_t length;             // values in a frame
    std::vector<float> values; // LLRs or log-likelihoods
    std::vector<uint8_t> sent; // the codewords
};

// Kept until a call for another channel, so that runs on the same frames do not make them again.
const Frames &frames_of(const Library &library, const Channel &channel);
