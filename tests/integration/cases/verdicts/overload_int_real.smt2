; expect: refuted
(define-fun half ((x Int)) Int (div x 2))
(define-fun half ((x Real)) Real (/ x 2.0))
(prove (> (half 1) 0))
