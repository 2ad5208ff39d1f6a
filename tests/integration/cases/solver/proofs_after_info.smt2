; expect: unsat
(set-info :smt-lib-version 2.6)
(set-option :produce-proofs true)
(declare-const p Bool)
(assert p) (assert (not p))
(check-sat)
(get-proof)
