; The second call of a parser goes on where the first stopped, so it ends only because that one gives
; back no more than it got.
(declare-datatype Lst ((nil) (cons (hd Int) (tl Lst))))
(define-fun-rec len ((xs Lst)) Int (match xs ((nil 0) ((cons x r) (+ 1 (len r))))))
(define-fun-rec skip ((xs Lst)) Lst
  (match xs ((nil nil) ((cons x r) (ite (= x 0) r (skip (skip r)))))))
(prove (forall ((x Int) (xs Lst)) (<= (len (skip (cons x xs))) (len xs))))
