find_path(SIMDE_INCLUDE_DIR simde/simde-common.h PATHS /usr/include CMAKE_FIND_ROOT_PATH_BOTH)
if(NOT SIMDE_INCLUDE_DIR)
  message(FATAL_ERROR "sgrand needs SIMDe's headers: install libsimde-dev (Debian, Ubuntu), or "
                      "set SIMDE_INCLUDE_DIR to the folder that holds simde/.")
endif()

# Link to SIMDe alone: the rest of its folder may be the host's C library, wrong in a cross build.
set(simde_only ${CMAKE_CURRENT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${simde_only})
file(CREATE_LINK ${SIMDE_INCLUDE_DIR}/simde ${simde_only}/simde SYMBOLIC)

add_library(sgrand_kernels OBJECT dispatch.c scalar/scalar.c avx2/avx2.c neon/neon.c)
target_include_directories(sgrand_kernels PRIVATE .)
target_include_directories(sgrand_kernels SYSTEM PRIVATE ${simde_only})
target_compile_options(sgrand_kernels PRIVATE -Wno-psabi)

# Only these two files are compiled for more than the baseline CPU.
include(CheckSymbolExists)
check_symbol_exists(__x86_64__ "" SGRAND_X86_64)
if(SGRAND_X86_64)
  set(avx2_flags -mavx2 -mbmi -mbmi2 -mpopcnt)
  set(avx512_flags ${avx2_flags} -mavx512f -mavx512bw -mavx512dq -mavx512vl)
  target_sources(sgrand_kernels PRIVATE avx512/avx512.c)
  set_source_files_properties(avx2/avx2.c PROPERTIES COMPILE_OPTIONS "${avx2_flags}")
  set_source_files_properties(avx512/avx512.c PROPERTIES COMPILE_OPTIONS "${avx512_flags}")
  set_source_files_properties(neon/neon.c PROPERTIES COMPILE_DEFINITIONS SG_COMPACT_KERNELS)
else()
  set_source_files_properties(avx2/avx2.c PROPERTIES COMPILE_DEFINITIONS SG_COMPACT_KERNELS)
  # gcc's first scheduling pass hoists the loads of unrolled loops until it has to spill them.
  set_source_files_properties(neon/neon.c PROPERTIES COMPILE_OPTIONS
                              $<$<C_COMPILER_ID:GNU>:-fno-schedule-insns>)
endif()
if(SGRAND_SANITIZE)
  target_compile_definitions(sgrand_kernels PRIVATE SG_COMPACT_KERNELS)
endif()
