// The sgrand command on a file, against the library on the same frames in memory.
#include "harness.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <future>
#include <stdexcept>

namespace
{

using File = std::unique_ptr<FILE, int (*)(FILE *)>;

File file_of(const std::vector<float> &llrs, size_t copies)
{
    File file(std::tmpfile(), std::fclose);
    for (size_t i = 0; i < copies; i++) {
        if (!file ||
            std::fwrite(llrs.data(), sizeof(float), llrs.size(), file.get()) != llrs.size() ||
            std::fflush(file.get()) != 0) {
            throw std::runtime_error("cannot write a temporary file");
        }
    }
    return file;
}

void decode_file(const std::string &program, const std::string &spec, const char *threads,
                 FILE *input)
{
    const std::string path = "/dev/fd/" + std::to_string(fileno(input));
    const char *const arguments[] = {program.c_str(),  "decode", "--code",     spec.c_str(),
                                     "--input-format", "f32",    "--output",   "packed",
                                     "--threads",      threads,  path.c_str(), nullptr};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child = 0;
    int status = 1;
    if (posix_spawn(&child, program.c_str(), &actions, nullptr,
                    const_cast<char *const *>(arguments), environ) == 0) {
        waitpid(child, &status, 0);
    }
    posix_spawn_file_actions_destroy(&actions);
    if (status != 0) {
        throw std::runtime_error(program + " failed");
    }
}

// Lowers `least` to the wall time of `job`.
template <typename Job> void time_least(double &least, Job job)
{
    const auto start = std::chrono::steady_clock::now();
    job();
    const std::chrono::duration<double, std::micro> time = std::chrono::steady_clock::now() - start;
    least = std::min(least, time.count());
}

// Runs job(0) and job(1) at once.
template <typename Job> void side_by_side(Job job)
{
    auto other = std::async(std::launch::async, job, 1);
    job(0);
    other.get();
}

void run_command(benchmark::State &state, const std::string &program, const Channel &channel)
{
    constexpr size_t copies = 4;
    const Frames &load = frames_of(linked, channel);
    const File input = file_of(load.values, copies);
    const File halves[] = {file_of(load.values, copies / 2), file_of(load.values, copies / 2)};
    sgrand_options options{};
    options.packed_output = 1;
    const Code code = linked.make_code(channel.spec);
    const Decoder decoders[] = {linked.make_decoder(code.get(), options),
                                linked.make_decoder(code.get(), options)};
    const size_t share = load.count / 2;
    const size_t message_size = (load.k + 7) / 8;
    std::vector<uint8_t> messages(load.count * message_size);
    const auto decode_in_memory = [&](size_t half) {
        const float *llrs = load.values.data() + half * (load.values.size() / 2);
        sgrand_decode_batch(decoders[half].get(), SGRAND_INPUT_F32, llrs, share, nullptr,
                            messages.data() + half * share * message_size, nullptr, nullptr);
    };

    double library = 1e12;
    double one_thread = 1e12;
    double two_threads = 1e12;
    // These two show what the machine's second core gives where the threads share nothing.
    double two_decoders = 1e12;
    double two_processes = 1e12;
    while (state.KeepRunning()) {
        time_least(library, [&] {
            for (size_t i = 0; i < 2 * copies; i++) {
                decode_in_memory(i % 2);
            }
        });
        time_least(two_decoders, [&] {
            side_by_side([&](size_t half) {
                for (size_t i = 0; i < copies; i++) {
                    decode_in_memory(half);
                }
            });
        });
        time_least(one_thread, [&] { decode_file(program, channel.spec, "1", input.get()); });
        time_least(two_threads, [&] { decode_file(program, channel.spec, "2", input.get()); });
        time_least(two_processes, [&] {
            side_by_side(
                [&](size_t half) { decode_file(program, channel.spec, "1", halves[half].get()); });
        });
    }
    const auto frames = static_cast<double>(copies * load.count);
    state.counters["library_us"] = library / frames;
    state.counters["command_us"] = one_thread / frames;
    state.counters["overhead_us"] = (one_thread - library) / frames;
    state.counters["x_two_threads"] = one_thread / two_threads;
    state.counters["x_two_decoders"] = library / two_decoders;
    state.counters["x_two_processes"] = one_thread / two_processes;
}

} // namespace

void register_command(const std::string &program)
{
    for (const double ebn0_db : {4.0, 6.0}) {
        const Channel channel{"nr-ul:128,105", ebn0_db, 250000};
        add_benchmark("command/" + channel.name(), [=](benchmark::State &state) {
            run_command(state, program, channel);
        })->Iterations(15);
    }
}
