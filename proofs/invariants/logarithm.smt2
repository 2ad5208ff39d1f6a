; The binary logarithm lies between two powers.
(define-fun-rec pow ((b Int) (e Int)) Int (ite (<= e 0) 1 (* b (pow b (- e 1)))))
(define-fun-rec log ((n Int)) Int (ite (<= n 1) 0 (+ 1 (log (div n 2)))))
(prove (forall ((n Int)) (=> (> n 0) (and (<= (pow 2 (log n)) n) (< n (pow 2 (+ (log n) 1)))))))
