# Defines sgrand::sgrand (shared) and sgrand::sgrand_static.
include("${CMAKE_CURRENT_LIST_DIR}/sgrandTargets.cmake")
