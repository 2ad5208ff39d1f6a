; The sum of Fibonacci numbers.
(define-fun-rec fib ((n Int)) Int (ite (<= n 0) 0 (ite (= n 1) 1 (+ (fib (- n 1)) (fib (- n 2))))))
(define-fun-rec fibs ((i Int) (n Int)) Int (ite (> i n) 0 (+ (fib i) (fibs (+ i 1) n))))
(prove (forall ((n Int)) (=> (>= n 0) (= (fibs 0 n) (- (fib (+ n 2)) 1)))))
