# It can include the public header and `text/`, and nothing else of the prover.
add_library(cinch_bosque STATIC
  checking/call_sites.cpp
  checking/checker.cpp
  checking/fields.cpp
  checking/generator.cpp
  checking/guesses.cpp
  checking/index_view.cpp
  checking/induction.cpp
  checking/inference.cpp
  checking/list_laws.cpp
  checking/loops.cpp
  checking/obligation.cpp
  checking/proofs.cpp
  checking/query.cpp
  checking/runs.cpp
  checking/safety.cpp
  checking/shrink.cpp
  checking/unroller.cpp
  checking/witnesses.cpp
  core/graph.cpp
  core/program.cpp
  core/type.cpp
  core/value.cpp
  encoding/decoder.cpp
  encoding/encoder.cpp
  encoding/encoding.cpp
  encoding/evaluator.cpp
  encoding/expressions.cpp
  encoding/formulas.cpp
  encoding/lists.cpp
  encoding/numbers.cpp
  encoding/procedure.cpp
  encoding/sorts.cpp
  encoding/traversals.cpp
  encoding/validity.cpp
  interpreter/interpreter.cpp
  output/notation.cpp
  output/reports.cpp
  syntax/expressions.cpp
  syntax/grammar.cpp
  syntax/lexer.cpp
  syntax/parser.cpp
  typing/calls.cpp
  typing/conversions.cpp
  typing/declarations.cpp
  typing/expressions.cpp
  typing/lists.cpp
  typing/operators.cpp
  typing/scope.cpp
  typing/structures.cpp
  typing/type_names.cpp
  typing/typing.cpp)
target_link_libraries(cinch_bosque
  PUBLIC cinch_text cinch_api PkgConfig::GMP
  PRIVATE cinch_embedded Boost::headers nlohmann_json::nlohmann_json)
target_precompile_headers(cinch_bosque PRIVATE ${CINCH_USUAL_HEADERS} <chrono> <set> <z3++.h>)
cinch_compile_options(cinch_bosque)
