; expect: unsat
(set-option :auto_config false) (set-option :smt.mbqi false)
(declare-const height Int)
(declare-fun f (Int) Int)
(assert (=> (<= 0 height) (forall ((n Int)) (! (= (f n) (ite (<= n 0) 1 (* 2 (f (- n 1))))) :pattern ((f n))))))
(declare-const k Int)
(assert (not (=> (= 1 height) (> (f k) k))))
(check-sat)
