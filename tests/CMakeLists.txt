if(CINCH_BUILD_FUZZERS)
  foreach(name script certificate program)
    add_executable(${name}_fuzzer fuzz/${name}_fuzzer.cpp)
    target_link_libraries(${name}_fuzzer PRIVATE cinch_integration cinch_languages -fsanitize=fuzzer)
    cinch_compile_options(${name}_fuzzer)
  endforeach()
endif()

find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

cinch_sources(sources . rewrite coverset prover integration integration/* support)
add_executable(cinch_tests ${sources})
target_include_directories(cinch_tests PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(cinch_tests PRIVATE cinch_commands cinch::cinch GTest::gmock rapidcheck)
target_compile_definitions(cinch_tests PRIVATE
  CINCH_SOURCE_DIR="${PROJECT_SOURCE_DIR}" CINCH_BUILD_DIR="${PROJECT_BINARY_DIR}")
target_precompile_headers(cinch_tests PRIVATE <filesystem> <gmock/gmock.h> <gmpxx.h>)
cinch_compile_options(cinch_tests)
# The time goes into the library, and optimising the tests would double the build.
target_compile_options(cinch_tests PRIVATE -O0)
add_dependencies(cinch_tests cinch_program cinch_z3)
gtest_discover_tests(cinch_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                     TEST_FILTER -*.DISABLED_* PROPERTIES TIMEOUT 900)

# Compiled here too, so that warnings and linters reach them.
add_library(cinch_side_sources OBJECT EXCLUDE_FROM_ALL
  ../examples/verifier/verifier.cpp fuzz/certificate_fuzzer.cpp fuzz/program_fuzzer.cpp
  fuzz/script_fuzzer.cpp)
target_link_libraries(cinch_side_sources PRIVATE cinch_integration cinch_languages cinch::cinch)
cinch_compile_options(cinch_side_sources)
set_target_properties(cinch_side_sources PROPERTIES UNITY_BUILD OFF)

find_package(benchmark QUIET)
if(benchmark_FOUND)
  add_executable(cinch_benchmarks EXCLUDE_FROM_ALL benchmarks/hot_paths.cpp benchmarks/scaling.cpp support/theory.cpp)
  target_include_directories(cinch_benchmarks PRIVATE "${PROJECT_SOURCE_DIR}")
  target_link_libraries(cinch_benchmarks PRIVATE cinch_commands cinch::cinch benchmark::benchmark)
  cinch_compile_options(cinch_benchmarks)
endif()

add_custom_target(soak
  COMMAND "${CMAKE_COMMAND}" -E env "RC_PARAMS=max_success=5000" $<TARGET_FILE:cinch_tests>
          --gtest_filter=Soundness.*:Evaluation.*:PathOrder.*:Printing.*:CoverSets.*:Horn.*:*Agreement.*:RealOcaml.*
  COMMAND "${CMAKE_COMMAND}" -E env CINCH_SCRIPTS=50000 $<TARGET_FILE:cinch_tests>
          --gtest_filter=Opponent.*
  COMMAND $<TARGET_FILE:cinch_tests> --gtest_also_run_disabled_tests --gtest_filter=*.DISABLED_*
  COMMENT "The property tests at length, and those too slow for each run" USES_TERMINAL VERBATIM)
