; Each common divisor divides Euclid's result.
(define-fun-rec gcd ((a Int) (b Int)) Int (ite (<= b 0) a (gcd b (mod a b))))
(prove (forall ((a Int) (b Int) (d Int))
  (=> (and (> d 0) (>= b 0) (= (mod a d) 0) (= (mod b d) 0)) (= (mod (gcd a b) d) 0))))
