include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# An archive cannot hide symbols that its members share. So the installed one holds a single
# object, in which the internal names are local and cannot clash with those of a program.
if(CMAKE_OBJCOPY AND CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF"
   AND NOT CMAKE_INTERPROCEDURAL_OPTIMIZATION AND NOT CMAKE_C_FLAGS MATCHES "-flto")
  set(sealed ${PROJECT_BINARY_DIR}/sealed)
  file(MAKE_DIRECTORY ${sealed})
  add_custom_command(
    OUTPUT ${sealed}/sgrand.o
    COMMAND ${CMAKE_LINKER} -r -o ${sealed}/sgrand.o --whole-archive $<TARGET_FILE:sgrand_static>
    COMMAND ${CMAKE_OBJCOPY} --wildcard --localize-symbol=sg_* ${sealed}/sgrand.o
    DEPENDS sgrand_static
    VERBATIM)
  add_library(sgrand_sealed STATIC ${sealed}/sgrand.o)
  target_link_libraries(sgrand_sealed PRIVATE m)
  set_target_properties(sgrand_sealed PROPERTIES LINKER_LANGUAGE C OUTPUT_NAME sgrand
                        EXPORT_NAME sgrand_static ARCHIVE_OUTPUT_DIRECTORY ${sealed})
  set(archive sgrand_sealed)
else()
  set(archive sgrand_static)
endif()

install(TARGETS sgrand ${archive} EXPORT sgrand INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY engine/include/sgrand TYPE INCLUDE)
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY docs examples TYPE DOC PATTERN "*.1" EXCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/sgrand)
install(EXPORT sgrand NAMESPACE sgrand:: FILE sgrandTargets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(sgrandConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/sgrandConfig.cmake ${PROJECT_BINARY_DIR}/sgrandConfigVersion.cmake
        DESTINATION ${package_folder})

# The .pc file finds the prefix from its own place, so `cmake --install --prefix` works too.
file(RELATIVE_PATH pc_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pc_prefix "${pc_prefix}")
file(RELATIVE_PATH pc_libdir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH pc_includedir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/sgrand.pc.in sgrand.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/sgrand.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(SGRAND_BUILD_PROGRAMS)
  foreach(folder frontends/cli frontends/adsb bench/sim)
    get_directory_property(targets DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
    foreach(target ${targets})
      get_target_property(type ${target} TYPE)
      if(type STREQUAL "EXECUTABLE")
        install(TARGETS ${target})
      endif()
    endforeach()
  endforeach()
  file(GLOB man_pages CONFIGURE_DEPENDS docs/*.1)
  install(FILES ${man_pages} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The sgrand authors" CACHE STRING "The maintainer of the .deb")
set(CPACK_PACKAGE_DESCRIPTION
    "A C library for soft guessing random additive noise decoding (SGRAND) of CRCs,
5G NR polar, BCH and other binary codes, with its headers and programs.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ
                                                GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
include(CPack)
