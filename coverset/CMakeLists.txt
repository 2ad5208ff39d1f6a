cinch_layer(coverset
  FOLDERS .
  USES cinch_rewrite)
