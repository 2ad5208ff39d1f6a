cinch_layer(prover
  FOLDERS . limits smt kernel goal testing search invariants lemmas refute horn
  USES cinch_coverset PkgConfig::Z3 Threads::Threads)
target_link_libraries(cinch_prover PRIVATE Boost::headers)
