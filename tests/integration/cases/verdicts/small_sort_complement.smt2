; expect: not-unsat
; With U = {v} and s = {v} both sides are empty.
(declare-sort U 0)
(declare-const v U)
(declare-const s (Array U Bool))
(assert (= (complement s) (store s v false)))
(check-sat)
