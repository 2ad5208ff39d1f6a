cinch_layer(rewrite
  FOLDERS .
  USES PkgConfig::GMP tsl::robin_map)
target_link_libraries(cinch_rewrite PRIVATE Boost::headers)
