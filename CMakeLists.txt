cmake_minimum_required(VERSION 3.22)
project(cinch VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "An automatic induction prover for recursive functions, on Z3")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(CINCH_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(CINCH_BUILD_FUZZERS "Build the fuzzers; it needs Clang" OFF)
set(CINCH_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
option(CINCH_WARNINGS_AS_ERRORS "Stop at any compiler warning" OFF)

if(CINCH_SANITIZE)
  add_compile_options(-fsanitize=${CINCH_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${CINCH_SANITIZE})
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/ccache.cmake)
endif()
include(cmake/dependencies.cmake)
include(cmake/layers.cmake)

add_subdirectory(rewrite)
add_subdirectory(coverset)
add_subdirectory(prover)
add_subdirectory(integration)

if(CINCH_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/package.cmake)
endif()
