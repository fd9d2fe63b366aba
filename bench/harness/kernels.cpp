// Each kernel alone, on inputs of the size that a [128,105] frame gives it.
#include "harness.hpp"

extern "C" {
#include "kernels/kernels.h"
}
#include "random.h"

#include <algorithm>
#include <numeric>

namespace
{

constexpr size_t n = 128;
constexpr size_t list_size = 1024;
constexpr uint32_t all_rows = (1U << 23) - 1;

template <typename T, size_t count = n> struct alignas(64) Array {
    T at[count + SG_SLACK] = {};
};

struct Inputs {
    Array<float> llrs, widened;
    Array<int8_t> small;
    Array<uint8_t> bits, costs, row_costs;
    Array<uint8_t, SG_MAX_NIBBLES * n> nibbles;
    Array<uint32_t> keys, columns, reduced, upper, band_keys, band_positions, sorted_keys,
        sorted_positions;
    Array<uint32_t, list_size> words, kept;
    uint64_t hard[n / 64] = {};
    sg_least_reliable chosen{};
    sg_sieve sieve{};

    Inputs()
    {
        uint64_t seed = 1;
        random_llrs(&seed, bits.at, n, 105, 4, llrs.at);
        for (size_t i = 0; i < n; i++) {
            keys.at[i] = band_keys.at[i] = sg_key_of(std::abs(llrs.at[i]));
            columns.at[i] = random_bits(&seed) & all_rows;
            costs.at[i] = static_cast<uint8_t>(90 + i);
            upper.at[i] = columns.at[i] << 9;
            row_costs.at[i] = 100;
        }
        std::iota(band_positions.at, band_positions.at + n, 0);
        for (size_t i = 0; i < list_size; i++) {
            words.at[i] = random_below(&seed, SG_MAX_UNITS);
        }
        sieve.costs = costs.at;
        sieve.upper = upper.at;
        sieve.nibbles = nibbles.at;
        sieve.count = sieve.stride = n;
        sieve.nibble_count = 6;
        std::fill(costs.at + n, costs.at + n + SG_SLACK, SG_MAX_COST);
        for (size_t cost = 90; cost <= SG_MAX_COST; cost++) {
            sieve.ends[cost] = static_cast<uint16_t>(std::min(cost - 89, n));
        }
    }
};

struct Case {
    const char *name;
    void (*call)(const sg_kernels &, Inputs &);
};

const Case cases[] = {
    {"scan",
     [](const sg_kernels &kernels, Inputs &in) {
         sg_scan scan{in.keys.at, in.hard, 0, 0, 0};
         kernels.frame.scan(in.llrs.at, n, 0, {in.columns.at, nullptr}, &scan);
     }},
    {"widen", [](const sg_kernels &kernels,
                 Inputs &in) { kernels.frame.widen(in.small.at, n, in.widened.at); }},
    {"unpack",
     [](const sg_kernels &kernels, Inputs &in) { kernels.frame.unpack(in.hard, n, in.bits.at); }},
    {"pack",
     [](const sg_kernels &kernels, Inputs &in) { kernels.frame.pack(in.hard, 14, in.bits.at); }},
    {"count", [](const sg_kernels &kernels,
                 Inputs &in) { kernels.order.count(in.keys.at, n, sg_key_of(5)); }},
    {"select",
     [](const sg_kernels &kernels, Inputs &in) {
         kernels.order.select(in.keys.at, n, 0, sg_key_of(5),
                              {in.band_keys.at, in.band_positions.at});
     }},
    {"sort_32",
     [](const sg_kernels &kernels, Inputs &in) {
         kernels.order.sort({in.band_keys.at, in.band_positions.at}, 32,
                            {in.sorted_keys.at, in.sorted_positions.at});
     }},
    {"match_1024x64",
     [](const sg_kernels &kernels, Inputs &in) {
         kernels.sweep.match(in.words.at, list_size, in.columns.at, SG_MAX_MATCHED);
     }},
    {"keep_under_1024",
     [](const sg_kernels &kernels, Inputs &in) {
         kernels.sweep.keep_under(in.words.at, list_size, SG_MAX_UNITS / 2, in.kept.at);
     }},
    {"few", [](const sg_kernels &kernels,
               Inputs &in) { kernels.count.few(in.keys.at, n, sg_key_of(3), 0x1p28F, 3U << 28); }},
    {"eliminate",
     [](const sg_kernels &kernels, Inputs &in) {
         sg_elimination basis{1, all_rows, {}};
         in.reduced = in.columns;
         kernels.elimination.eliminate({in.reduced.at, nullptr}, n, in.band_positions.at, n,
                                       &basis);
     }},
    {"solve_least_reliable",
     [](const sg_kernels &kernels, Inputs &in) {
         const sg_planes columns{in.columns.at, nullptr};
         kernels.elimination.solve_least_reliable(in.keys.at, n, &columns, sg_key_of(4.5F),
                                                  sg_key_of(2.25F), 1, &in.chosen);
     }},
    {"cost_singles",
     [](const sg_kernels &kernels, Inputs &in) {
         kernels.sieve.cost_singles({in.columns.at, nullptr}, n, 1, in.row_costs.at, 23,
                                    in.bits.at);
     }},
    {"quantise",
     [](const sg_kernels &kernels, Inputs &in) {
         const float factors[2] = {4, 4};
         kernels.sieve.quantise(in.keys.at, n, factors, in.bits.at);
     }},
    {"tabulate_and_screen_1406",
     [](const sg_kernels &kernels, Inputs &in) {
         sg_probe probe{UINT64_C(1) << 63, 254, 2, UINT64_MAX, 0, false, {0, 1}};
         kernels.sieve.tabulate(&in.sieve, in.row_costs.at);
         while (kernels.sieve.screen(&in.sieve, &probe) == SG_SCREEN_PASSED) {
             probe.columns[1]++;
         }
     }},
};

} // namespace

void register_kernels()
{
    for (const Case &kernel_case : cases) {
        for (const sgrand_kernel kernel : native_kernels()) {
            sg_kernels kernels{};
            sg_kernels_of(static_cast<sg_kernel_set>(kernel - 1), &kernels);
            const std::string name =
                std::string("kernel/") + kernel_case.name + "/" + sgrand_kernel_name(kernel);
            add_benchmark(name, [=](benchmark::State &state) {
                const auto inputs = std::make_unique<Inputs>();
                while (state.KeepRunning()) {
                    kernel_case.call(kernels, *inputs);
                }
            })->Unit(benchmark::kNanosecond);
        }
    }
}
