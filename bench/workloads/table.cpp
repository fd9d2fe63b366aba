// The standard workloads. Each has frames enough to meet its rare slow ones, and takes from a few
// milliseconds to about a second.
#include "workloads/workload.hpp"

namespace
{

// What a workload changes from the default options and input.
struct Mode {
    const char *name;
    void (*apply)(Workload &);
};

template <sgrand_strategy strategy> void within_a_million(Workload &load)
{
    load.options.strategy = strategy;
    load.options.max_queries = 1000000;
}

const Mode plain{"default", [](Workload &) {}};
const Mode avx2{"avx2", [](Workload &load) { load.options.kernel = SGRAND_KERNEL_AVX2; }};
const Mode i8{"i8", [](Workload &load) { load.input = SGRAND_INPUT_I8; }};
const Mode bits{"bits", [](Workload &load) { load.input = SGRAND_INPUT_BITS; }};
const Mode symbols{"symbols", [](Workload &load) { load.options.symbol_bits = 4; }};
const Mode rate_3{"rate=1e-3", [](Workload &load) { load.options.false_accept_rate = 1e-3; }};
const Mode rate_4{"rate=1e-4", [](Workload &load) { load.options.false_accept_rate = 1e-4; }};
const Mode count{"count", [](Workload &load) { load.options.count_queries = 1; }};
const Mode confidence{"confidence", [](Workload &load) { load.options.confidence = 1; }};
const Mode sweep{"sweep+b=1e6", within_a_million<SGRAND_STRATEGY_SWEEP>};
const Mode heap{"heap+b=1e6", within_a_million<SGRAND_STRATEGY_HEAP>};

const char *const polar = "nr-ul:128,105";
const char *const mode_s = "crc:0x1FFF409,112";
const char *const crc_32 = "crc:CRC-32/ISO-HDLC,1024";

} // namespace

std::vector<Workload> standard_workloads()
{
    const struct {
        Channel channel;
        std::vector<std::vector<Mode>> rows;
    } table[] = {
        {{polar, 3, 8192}, {{plain}}},
        {{polar, 4, 16384}, {{plain}, {avx2}, {rate_3}}},
        {{polar, 4.5, 16384}, {{plain}, {avx2}, {i8}}},
        {{polar, 5, 16384}, {{plain}}},
        {{polar, 6, 16384}, {{plain}, {avx2}, {rate_3}, {rate_3, count}}},
        {{polar, 6, 4096}, {{confidence}, {sweep}, {heap}}},
        {{polar, 4, 4096}, {{confidence}, {count}, {rate_3, count}, {i8, rate_3}}},
        {{polar, 4, 2048}, {{bits}, {sweep}}},
        {{polar, 3, 256}, {{sweep}, {sweep, avx2}}},
        {{polar, 5, 1024}, {{heap}}},
        {{polar, 9, 8192, Signal::faded}, {{plain}, {rate_3}}},
        {{polar, 8, 512, Signal::qam16}, {{symbols}}},
        {{mode_s, 0, 1024, Signal::none}, {{rate_4}, {rate_3}, {rate_3, count}}},
        {{crc_32, 0, 512, Signal::none}, {{rate_4}}},
        {{"ebch:64,57", 3.5, 2048}, {{plain}, {confidence}}},
        {{"nr-ul:64,46", 4, 16384}, {{plain}}},
        {{"nr-ul:64,46", 4.5, 16384}, {{plain}}},
        {{"bch:127,106", 4, 16384}, {{plain}}},
        {{"bch:127,106", 4.5, 16384}, {{plain}}},
        {{mode_s, 4, 16384}, {{plain}}},
        {{mode_s, 4.5, 16384}, {{plain}}},
        {{"bch:255,231", 5, 8192}, {{plain}}},
        {{crc_32, 6.5, 2048}, {{plain}}},
        {{"crc:CRC-32/ISO-HDLC,10240", 8.5, 256}, {{plain}}},
        {{"random:128,80", 4, 4096}, {{plain}}},
        {{"random:128,80", 3, 2048}, {{plain}}},
        {{"random:128,64", 3, 512}, {{plain}}},
        {{"random:256,192", 4, 1024}, {{plain}}},
    };
    std::vector<Workload> workloads;
    for (const auto &[channel, rows] : table) {
        for (const std::vector<Mode> &modes : rows) {
            Workload load{channel.name(), channel};
            for (const Mode &mode : modes) {
                load.name += (&mode == &modes.front() ? "/" : "+") + std::string(mode.name);
                mode.apply(load);
            }
            for (const bool single_calls : {false, true}) {
                workloads.push_back(load);
                workloads.back().name += single_calls ? "/single" : "/batch";
                workloads.back().single_calls = single_calls;
            }
        }
    }
    return workloads;
}
