; expect: unsat
(declare-fun tri (Int) Int)
(assert (forall ((n Int)) (=> (<= 0 n) (ite (= n 0) (= (tri n) 0) (= (tri n) (+ n (tri (- n 1))))))))
(assert (not (forall ((n Int)) (=> (<= 0 n) (= (* 2 (tri n)) (* n (+ n 1)))))))
(check-sat)
