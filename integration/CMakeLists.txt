# The public header, for code that has no other way to the prover.
add_library(cinch_api INTERFACE)
target_include_directories(cinch_api INTERFACE include)
target_link_libraries(cinch_api INTERFACE PkgConfig::Z3)

add_library(cinch_text STATIC text/output.cpp text/source.cpp)
target_include_directories(cinch_text PUBLIC "${PROJECT_BINARY_DIR}/layers/integration")
target_link_libraries(cinch_text PUBLIC fmt::fmt PRIVATE Boost::headers)
cinch_compile_options(cinch_text)

add_subdirectory(bosque)

cinch_layer(integration
  SOURCES
    certificate/cache.cpp
    certificate/check.cpp
    certificate/term_parser.cpp
    certificate/term_writer.cpp
    certificate/write.cpp
    report/goal_report.cpp
    report/graph.cpp
    report/html.cpp
    report/json.cpp
    report/proof_outline.cpp
    report/readable.cpp
    report/schemes.cpp
    smtlib/assertions.cpp
    smtlib/declarations.cpp
    smtlib/operators.cpp
    smtlib/script.cpp
    smtlib/sexpr.cpp
    smtlib/signature.cpp
    smtlib/term_reader.cpp
  USES cinch_prover cinch_text cinch_api nlohmann_json::nlohmann_json)

add_library(cinch_tactic OBJECT
  tactic/exporter.cpp
  tactic/importer.cpp
  tactic/state.cpp
  tactic/tactic.cpp)
target_link_libraries(cinch_tactic PRIVATE cinch_integration)
target_precompile_headers(cinch_tactic REUSE_FROM cinch_integration)
cinch_compile_options(cinch_tactic)

# The same for the programs, which spares them the loading of a library.
add_library(cinch_embedded STATIC $<TARGET_OBJECTS:cinch_tactic>)
target_link_libraries(cinch_embedded PRIVATE cinch_integration)

add_library(cinch SHARED $<TARGET_OBJECTS:cinch_tactic>)
add_library(cinch::cinch ALIAS cinch)
target_include_directories(cinch PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(cinch PUBLIC cxx_std_17)
target_link_libraries(cinch PUBLIC PkgConfig::Z3 PRIVATE cinch_integration)
set_target_properties(cinch PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                      LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
cinch_compile_options(cinch)

# What only the programs need.
add_library(cinch_commands STATIC
  cli/batch.cpp
  cli/check.cpp
  cli/prove.cpp
  cli/schemes.cpp
  cli/smt.cpp
  cli/suite.cpp
  cli/verify.cpp
  cli/witness_cache.cpp
  cli/workspace.cpp
  solver/command_stream.cpp
  solver/conditions.cpp
  solver/dialogue.cpp
  solver/inductive_check.cpp
  solver/instantiation.cpp
  solver/leashed_check.cpp
  solver/model.cpp
  solver/race.cpp
  solver/recursive_definitions.cpp
  solver/relay.cpp
  solver/transcript.cpp
  solver/z3_shell.cpp
  suite/glob.cpp
  suite/processes.cpp
  suite/results.cpp
  suite/suite_file.cpp
  suite/summary.cpp)
target_link_libraries(cinch_commands PUBLIC cinch_integration cinch_bosque PRIVATE PkgConfig::YAML)
target_precompile_headers(cinch_commands PRIVATE ${CINCH_USUAL_HEADERS} <filesystem> <fmt/format.h>)
cinch_compile_options(cinch_commands)

function(cinch_program target name source)
  add_executable(${target} ${source})
  target_link_libraries(${target} PRIVATE cinch_commands)
  target_compile_definitions(${target} PRIVATE CINCH_VERSION="${PROJECT_VERSION}")
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name}
                        RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
  cinch_compile_options(${target})
endfunction()

cinch_program(cinch_program cinch cli/main.cpp)
target_link_libraries(cinch_program PRIVATE CLI11::CLI11)
cinch_program(cinch_z3 cinch-z3 cli/z3_main.cpp)

set(CINCH_WHY3_PROGRAM "${PROJECT_BINARY_DIR}/bin/cinch")
set(CINCH_WHY3_DRIVER "${PROJECT_BINARY_DIR}/share/cinch/cinch.drv")
configure_file(why3/cinch.drv "${CINCH_WHY3_DRIVER}" COPYONLY)
configure_file(why3/why3.conf.in "${PROJECT_BINARY_DIR}/share/cinch/why3.conf" @ONLY)
