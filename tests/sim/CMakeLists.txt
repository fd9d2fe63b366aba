if(TARGET sgrand_sim)
  sgrand_add_tests(sim sgrand_sim)
endif()
