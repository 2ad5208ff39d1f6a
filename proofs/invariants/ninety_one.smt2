; McCarthy's function.
(define-fun-rec m ((n Int)) Int (ite (> n 100) (- n 10) (m (m (+ n 11)))))
(prove (forall ((n Int)) (=> (<= n 101) (= (m n) 91))))
