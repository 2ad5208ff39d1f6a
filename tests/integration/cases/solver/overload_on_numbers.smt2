; expect: sat
; An Int argument takes the function on Int, though a definition on Real has the same name.
(declare-fun f (Int) Int)
(define-fun f ((x Real)) Int 7)
(assert (distinct (f 1) (f 0.5)))
(check-sat)
