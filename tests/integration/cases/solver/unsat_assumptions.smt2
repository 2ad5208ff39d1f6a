; expect: unsat
(set-option :produce-unsat-assumptions true)
(declare-const p Bool) (declare-const q Bool)
(assert (not p))
(check-sat-assuming (p q))
(get-unsat-assumptions)
