#include "workload.hpp"

#include "support/random.h"

#include <ctime>
#include <sstream>
#include <stdexcept>

Code make_code(const std::string &spec)
{
    sgrand_code *code = nullptr;
    sgrand_error error;
    if (sgrand_code_from_spec(&code, spec.c_str(), &error) != SGRAND_OK) {
        throw std::runtime_error(error.message);
    }
    return {code, sgrand_code_free};
}

Decoder make_decoder(const sgrand_code *code, const sgrand_options &options)
{
    sgrand_decoder *decoder = nullptr;
    sgrand_error error;
    if (sgrand_decoder_create(&decoder, code, &options, &error) != SGRAND_OK) {
        throw std::runtime_error(error.message);
    }
    return {decoder, sgrand_decoder_free};
}

std::string Channel::name() const
{
    std::ostringstream text;
    text << spec << '/' << ebn0_db << "dB";
    return text.str();
}

Workload::Workload(const Channel &channel)
    : code(make_code(channel.spec)), n(sgrand_code_n(code.get())), k(sgrand_code_k(code.get())),
      frames(channel.frames), llrs(frames * n), codewords(frames * n)
{
    uint64_t seed = 1;
    std::vector<uint8_t> message(k);
    for (size_t frame = 0; frame < frames; frame++) {
        random_word(&seed, message.data(), k);
        sgrand_encode(code.get(), message.data(), &codewords[frame * n]);
        random_llrs(&seed, &codewords[frame * n], n, k, channel.ebn0_db, &llrs[frame * n]);
    }
}

const Workload &workload_of(const Channel &channel)
{
    static std::string name;
    static std::unique_ptr<Workload> workload;
    if (!workload || name != channel.name() || workload->frames != channel.frames) {
        workload.reset();
        workload = std::make_unique<Workload>(channel);
        name = channel.name();
    }
    return *workload;
}

sgrand_options default_options()
{
    sgrand_options options;
    sgrand_options_init(&options);
    return options;
}

std::vector<sgrand_kernel> native_kernels()
{
    std::vector<sgrand_kernel> kernels;
    for (const sgrand_kernel kernel :
         {SGRAND_KERNEL_SCALAR, SGRAND_KERNEL_NEON, SGRAND_KERNEL_AVX2, SGRAND_KERNEL_AVX512}) {
        if (sgrand_kernel_query(kernel) == SGRAND_KERNEL_NATIVE) {
            kernels.push_back(kernel);
        }
    }
    return kernels;
}

double thread_seconds()
{
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

benchmark::internal::Benchmark *add_benchmark(const std::string &name,
                                              std::function<void(benchmark::State &)> body)
{
    return benchmark::RegisterBenchmark(name.c_str(), std::move(body))
        ->Unit(benchmark::kMicrosecond);
}
