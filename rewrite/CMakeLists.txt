cinch_layer(rewrite
  SOURCES
    bounds.cpp
    builtin_rules.cpp
    call_graph.cpp
    code.cpp
    datatypes.cpp
    decision_tree.cpp
    definition.cpp
    evaluator.cpp
    formula.cpp
    path_order.cpp
    polynomial.cpp
    primitives.cpp
    print.cpp
    rewriter.cpp
    rule_set.cpp
    substitution.cpp
    term_bank.cpp
    termination.cpp
    value.cpp
  USES PkgConfig::GMP tsl::robin_map)
target_link_libraries(cinch_rewrite PRIVATE Boost::headers)
