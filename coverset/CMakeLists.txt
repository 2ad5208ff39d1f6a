cinch_layer(coverset
  SOURCES
    call_scheme.cpp
    cover_set.cpp
    integer_scheme.cpp
    merge.cpp
    scheme.cpp
  USES cinch_rewrite)
