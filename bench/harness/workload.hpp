// Seeded frames of a code, and what the benchmarks share.
#pragma once

#include "sgrand/sgrand.h"

#include <benchmark/benchmark.h>

#include <functional>
#include <memory>
#include <string>
#include <vector>

using Code = std::unique_ptr<sgrand_code, decltype(&sgrand_code_free)>;
using Decoder = std::unique_ptr<sgrand_decoder, decltype(&sgrand_decoder_free)>;

// These throw std::runtime_error with the library's message.
Code make_code(const std::string &spec);
Decoder make_decoder(const sgrand_code *code, const sgrand_options &options);

// BPSK over Gaussian noise.
struct Channel {
    std::string spec;
    double ebn0_db;
    size_t frames;

    std::string name() const;
};

struct Workload {
    explicit Workload(const Channel &channel);

    Code code;
    size_t n, k, frames;
    std::vector<float> llrs;
    std::vector<uint8_t> codewords; // as sent
};

// Kept until a call for another channel, so that a benchmark's repeats do not make it again.
const Workload &workload_of(const Channel &channel);

sgrand_options default_options();
std::vector<sgrand_kernel> native_kernels();

// The processor time of this thread.
double thread_seconds();

benchmark::internal::Benchmark *add_benchmark(const std::string &name,
                                              std::function<void(benchmark::State &)> body);

void register_throughput();
void register_latency();
void register_command(const std::string &program);
void register_kernels();
