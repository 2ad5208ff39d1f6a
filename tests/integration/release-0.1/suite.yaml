version: 1
timeout: 60
problems:
  - {files: [reverse.smt2, peano.bsq], name: true, expect: proved}
  - {files: [append_commutes.smt2, small_witness_bug.bsq], name: false, expect: refuted}
