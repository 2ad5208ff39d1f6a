cinch_layer(prover
  FOLDERS . limits parameters smt goal testing kernel theorems session termination search search/*
          invariants lemmas lemmas/* refute horn
  USES cinch_coverset PkgConfig::Z3 Threads::Threads)
target_link_libraries(cinch_prover PRIVATE Boost::headers)
