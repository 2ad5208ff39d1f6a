; expect: refuted
(define-fun f (par (a) (((x a) (n Int)) Int)) (abs n))
(push 1)
(define-fun abs ((n Int)) Int n)
(define-fun use () Int (f true 0))
(pop 1)
(prove (= (f true (- 1)) (- 1)))
