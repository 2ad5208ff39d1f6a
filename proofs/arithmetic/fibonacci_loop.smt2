; The invariant of the loop, a = fib(i) and b = fib(i + 1), is found.
(define-fun-rec fib ((n Int)) Int (ite (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(define-fun-rec loop ((n Int) (i Int) (a Int) (b Int)) Int
  (ite (>= i n) a (loop n (+ i 1) b (+ a b))))
(prove (forall ((n Int)) (=> (>= n 0) (= (loop n 0 0 1) (fib n)))))
