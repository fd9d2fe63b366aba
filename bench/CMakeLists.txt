add_subdirectory(sim)
if(SGRAND_BUILD_BENCH)
  add_subdirectory(harness)
endif()
