; A queue that drops what does not fit never outgrows its capacity.
(declare-datatype Lst ((nil) (cons (hd Int) (tl Lst))))
(define-fun-rec len ((xs Lst)) Int (match xs ((nil 0) ((cons x r) (+ 1 (len r))))))
(define-fun-rec app ((xs Lst) (ys Lst)) Lst (match xs ((nil ys) ((cons x r) (cons x (app r ys))))))
(define-fun-rec serve ((jobs Lst) (cap Int) (q Lst)) Lst
  (match jobs ((nil q)
    ((cons j r) (serve r cap (ite (< j 0) (ite (= q nil) q (tl q)) (ite (< (len q) cap) (app q (cons j nil)) q)))))))
(prove (forall ((jobs Lst) (cap Int)) (=> (>= cap 0) (<= (len (serve jobs cap nil)) cap))))
