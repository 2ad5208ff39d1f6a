; expect: unsat
(declare-const l (List Int))
(assert (= (insert 1 l) (as nil (List Int))))
(check-sat)
