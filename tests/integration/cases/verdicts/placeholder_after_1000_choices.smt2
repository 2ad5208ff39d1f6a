; expect: not-refuted
(declare-datatype Box (par (a) ((box (it a)))))
(declare-fun g (Int) Int)
(define-fun-rec total ((n Int)) Int (ite (<= n 0) 0 (+ (g n) (total (- n 1)))))
(define-fun-rec depth (par (a) (((v a) (n Int)) Int)) (ite (<= n 0) 0 (+ 1 (depth (box v) (- n 1)))))
(prove (= (+ (total 1001) (depth 0 20)) (+ (total 1001) 20)))
