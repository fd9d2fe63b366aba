#include "workload.hpp"

#include <filesystem>
#include <iostream>

int main(int argc, char **argv)
{
    try {
        benchmark::Initialize(&argc, argv);
        if (benchmark::ReportUnrecognizedArguments(argc, argv)) {
            return 2;
        }
        register_throughput();
        register_latency();
        register_command(std::filesystem::path(argv[0]).replace_filename("sgrand"));
        register_kernels();
        return benchmark::RunSpecifiedBenchmarks() ? 0 : 2;
    } catch (const std::exception &error) {
        std::cerr << "sgrand-bench: " << error.what() << '\n';
        return 1;
    }
}
