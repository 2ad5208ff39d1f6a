; expect: sat
(declare-const s String)
(declare-fun f (Int) Int)
(assert (and ; (par of the course)
  (forall ((i Int)) (> (f i) 0)) (= (str.len s) (f 3))))
(check-sat)
