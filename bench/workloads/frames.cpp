#include "workloads/frames.hpp"

#include "random.h"

#include <cmath>
#include <sstream>

namespace
{

// Marsaglia's polar method, which is several times as quick as random_normal.
void add_noise(uint64_t *seed, float deviation, float *values, size_t count)
{
    for (size_t i = 0; i < count;) {
        const uint64_t bits = random_bits(seed);
        const float x = static_cast<float>(static_cast<int32_t>(bits)) * 0x1p-31F;
        const float y = static_cast<float>(static_cast<int32_t>(bits >> 32)) * 0x1p-31F;
        const float square = x * x + y * y;
        if (square > 0 && square < 1) {
            const float scale = deviation * std::sqrt(-2 * std::log(square) / square);
            values[i++] += x * scale;
            if (i < count) {
                values[i++] += y * scale;
            }
        }
    }
}

std::vector<uint8_t> random_codewords(const Library &library, const sgrand_code *code, size_t count,
                                      uint64_t *seed)
{
    const size_t n = library.code_n(code);
    std::vector<uint8_t> message(library.code_k(code));
    std::vector<uint8_t> codewords(count * n);
    for (size_t frame = 0; frame < count; frame++) {
        random_word(seed, message.data(), message.size());
        library.encode(code, message.data(), &codewords[frame * n]);
    }
    return codewords;
}

} // namespace

std::string Channel::name() const
{
    std::ostringstream text;
    text << spec << '/';
    if (signal == Signal::none) {
        text << "noise";
    } else {
        text << (signal == Signal::qam16   ? "16qam/"
                 : signal == Signal::faded ? "rayleigh/"
                                           : "")
             << ebn0_db << "dB";
    }
    return text.str();
}

Frames::Frames(const Library &library, const Channel &channel) : count(channel.frames)
{
    const Code code = library.make_code(channel.spec);
    n = library.code_n(code.get());
    k = library.code_k(code.get());
    length = channel.signal == Signal::qam16 ? n / 4 * 16 : n;
    uint64_t seed = 1;
    sent = random_codewords(library, code.get(), count, &seed);
    values.resize(count * length);

    // N0 for code bits of unit energy.
    const auto n0 = static_cast<float>(static_cast<double>(n) / static_cast<double>(k) /
                                       std::pow(10, channel.ebn0_db / 10));
    if (channel.signal == Signal::qam16) {
        const size_t symbols = sent.size() / 4;
        const float symbol_n0 = n0 / 4;
        std::vector<float> iq(2 * symbols);
        library.modulate(SGRAND_MODULATION_16QAM, sent.data(), symbols, iq.data(), nullptr);
        add_noise(&seed, std::sqrt(symbol_n0 / 2), iq.data(), iq.size());
        library.demap(SGRAND_MODULATION_16QAM, SGRAND_DEMAP_SYMBOLS, iq.data(), symbols, &symbol_n0,
                      1, values.data(), nullptr);
        return;
    }
    const float mean = channel.signal == Signal::none ? 0 : 4 / n0;
    add_noise(&seed, std::sqrt(8 / n0), values.data(), values.size());
    for (size_t i = 0; i < values.size(); i++) {
        const float power = channel.signal == Signal::faded
                                ? static_cast<float>(-std::log(random_uniform(&seed)))
                                : 1;
        values[i] =
            std::sqrt(power) * values[i] + power * mean * static_cast<float>(1 - 2 * sent[i]);
    }
}

const Frames &frames_of(const Library &library, const Channel &channel)
{
    static std::string name;
    static std::unique_ptr<Frames> frames;
    if (!frames || name != channel.name() || frames->count != channel.frames) {
        frames.reset();
        frames = std::make_unique<Frames>(library, channel);
        name = channel.name();
    }
    return *frames;
}
