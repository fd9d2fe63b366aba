enable_language(CXX)
find_package(benchmark REQUIRED)

add_executable(sgrand-bench main.cpp workload.cpp throughput.cpp latency.cpp command.cpp
                            kernels.cpp textbook.c)
set_target_properties(sgrand-bench PROPERTIES CXX_STANDARD 17 CXX_STANDARD_REQUIRED ON)
target_include_directories(sgrand-bench PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(sgrand-bench PRIVATE sgrand_static benchmark::benchmark)
