; Cassini's identity.
(define-fun-rec pow ((b Int) (e Int)) Int (ite (<= e 0) 1 (* b (pow b (- e 1)))))
(define-fun-rec fib ((n Int)) Int (ite (<= n 0) 0 (ite (= n 1) 1 (+ (fib (- n 1)) (fib (- n 2))))))
(prove (forall ((n Int))
  (=> (> n 0) (= (- (* (fib (+ n 1)) (fib (- n 1))) (* (fib n) (fib n))) (pow (- 1) n)))))
