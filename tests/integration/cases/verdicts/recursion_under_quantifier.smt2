; expect: not-proved
(define-fun-rec f ((n Int)) Bool (forall ((k Int)) (=> (and (<= 0 k) (< k n)) (f k))))
(assert (f 0))
(check-sat)
