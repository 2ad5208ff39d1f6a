# The verdict of each worked example. They are model-labelled. The last entry that names a file has
# the say.
version: 1
timeout: 120
expect: proved
problems:
  - files: [paper, lists, sorting, arithmetic, programs, invariants]
    name: theorems
  - files:
      - paper/filter_keeps_length.smt2
      - paper/large_witness.smt2
      - lists/append_commutes.smt2
      - lists/length_at_most_forty.smt2
      - traps/lemma_false_at_one_value.smt2
    name: false conjectures
    expect: refuted

  # With the other search left out, nothing but soundness stands in the way of a wrong verdict.
  - files: traps
    exclude: traps/lemma_false_at_one_value.smt2
    name: traps
    expect: not-proved
    only: prove
    timeout: 0.5
  - files: traps/axiom_rules_out_witness.smt2
    name: traps
    expect: not-refuted
    only: refute
    timeout: 0.5

  - files: horn
    name: safe clauses
    expect: safe
  - files: horn/*_unsafe.smt2
    name: unsafe clauses
    expect: unsafe

  - files: [bosque, dminor, ocaml/induction, ocaml/paper, ocaml/programs]
    name: safe programs
  - files: [ocaml/paper/mult_cps.ml, ocaml/paper/sum_accumulated.ml, ocaml/programs/stack_machine.ml]
    name: safe on unbounded integers
    integers: unbounded
  - files: [bosque/**/*_bug.bsq, dminor/**/*_bug.m, ocaml/**/*_bug.ml]
    name: buggy programs
    expect: refuted
    # A twin may have a further place that is never settled.
    timeout: 3
  - files:
      - bosque/algorithms/pro_rata.bsq
      - bosque/algorithms/reversal_in_place.bsq
    name: safe programs that stay open
    expect: not-refuted
    timeout: 0.3
