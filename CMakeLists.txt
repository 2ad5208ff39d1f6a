cmake_minimum_required(VERSION 3.22)
project(cinch VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "An automatic induction prover for recursive functions, on Z3")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(CINCH_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(CINCH_WARNINGS_AS_ERRORS "Stop at any compiler warning" OFF)

include(cmake/dependencies.cmake)
include(cmake/layers.cmake)

add_subdirectory(rewrite)
add_subdirectory(coverset)
add_subdirectory(prover)
add_subdirectory(integration)
