cinch_layer(integration
  SOURCES
    certificate/cache.cpp
    certificate/check.cpp
    certificate/term_parser.cpp
    certificate/term_writer.cpp
    certificate/write.cpp
    cli/batch.cpp
    cli/check.cpp
    cli/prove.cpp
    cli/schemes.cpp
    cli/workspace.cpp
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
    text/output.cpp
    text/source.cpp
  USES cinch_prover fmt::fmt nlohmann_json::nlohmann_json)

add_executable(cinch_program cli/main.cpp)
target_link_libraries(cinch_program PRIVATE cinch_integration CLI11::CLI11)
target_compile_definitions(cinch_program PRIVATE CINCH_VERSION="${PROJECT_VERSION}")
set_target_properties(cinch_program PROPERTIES OUTPUT_NAME cinch
                      RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
cinch_compile_options(cinch_program)
