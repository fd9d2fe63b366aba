set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# No fused multiply-add: results must be the same on every CPU.
add_compile_options(-ffp-contract=off -Wall -Wextra -Wshadow -Wvla -Wformat=2
                    $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes>
                    $<$<COMPILE_LANGUAGE:C>:-Wmissing-prototypes>)

# A parent project's -ffast-math would break the handling of NaN and infinity.
add_compile_options(-fno-fast-math)

# A parent project that sets no build type should not get an unoptimised decoder.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES AND NOT CMAKE_C_FLAGS MATCHES "-O")
  add_compile_options(-O3)
endif()

if(SGRAND_WERROR)
  add_compile_options(-Werror)
endif()
if(SGRAND_SANITIZE)
  add_compile_options(-fsanitize=${SGRAND_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g)
  add_link_options(-fsanitize=${SGRAND_SANITIZE})
endif()
if(SGRAND_BUILD_FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
