; expect: unsat
; An Int argument takes the operator, though a function on Real has the same name.
(declare-fun abs (Real) Int)
(assert (distinct (abs (- 2)) 2))
(check-sat)
