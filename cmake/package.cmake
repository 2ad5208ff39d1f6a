# What `cmake --install` and CPack deliver.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/cinch")
set(staging "${PROJECT_BINARY_DIR}/package")

install(TARGETS cinch_program cinch_z3)
install(TARGETS cinch EXPORT cinch INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY integration/include/cinch TYPE INCLUDE)
install(FILES docs/cinch.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES LICENSE TYPE DOC)
install(DIRECTORY "${PROJECT_BINARY_DIR}/share/cinch/lean" DESTINATION "${CMAKE_INSTALL_DATADIR}/cinch"
        PATTERN .lake EXCLUDE)
set(CINCH_INSTALL_PYTHONDIR lib/python3/dist-packages CACHE STRING "Where the Python package goes")
install(DIRECTORY integration/python/cinch DESTINATION "${CINCH_INSTALL_PYTHONDIR}"
        PATTERN __pycache__ EXCLUDE)

install(EXPORT cinch NAMESPACE cinch:: FILE cinch-targets.cmake DESTINATION "${package_dir}")
write_basic_package_version_file("${staging}/cinch-config-version.cmake"
                                 COMPATIBILITY AnyNewerVersion)
install(FILES cmake/cinch-config.cmake "${staging}/cinch-config-version.cmake"
        DESTINATION "${package_dir}")

file(RELATIVE_PATH CINCH_INCLUDE_FROM_LIB
     "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/cinch.pc.in "${staging}/cinch.pc" @ONLY)
install(FILES "${staging}/cinch.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

# Why3 needs whole paths, and the prefix is known only when the files are installed.
install(CODE "
  set(PROJECT_VERSION ${PROJECT_VERSION})
  get_filename_component(prefix \"\${CMAKE_INSTALL_PREFIX}\" ABSOLUTE)
  string(REGEX REPLACE \"^.*/_CPack_Packages/.*/usr$\" /usr prefix \"\${prefix}\")
  set(CINCH_WHY3_PROGRAM \"\${prefix}/${CMAKE_INSTALL_BINDIR}/cinch\")
  set(CINCH_WHY3_DRIVER \"\${prefix}/${CMAKE_INSTALL_DATADIR}/cinch/cinch.drv\")
  configure_file(\"${PROJECT_SOURCE_DIR}/integration/server/why3/why3.conf.in\"
                 \"${staging}/why3.conf\" @ONLY)")
install(FILES integration/server/why3/cinch.drv integration/server/why3/theories.gen
        "${staging}/why3.conf"
        DESTINATION "${CMAKE_INSTALL_DATADIR}/cinch")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Cinch authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "z3, ocaml, ocaml-compiler-libs")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libz3-dev, ocaml-dune, pkg-config, python3-z3")
include(CPack)
