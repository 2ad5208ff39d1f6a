; A range that is built from the front has as many elements as it should.
(declare-datatype Lst ((nil) (cons (hd Int) (tl Lst))))
(define-fun-rec len ((xs Lst)) Int (match xs ((nil 0) ((cons x r) (+ 1 (len r))))))
(define-fun-rec range ((i Int) (n Int)) Lst (ite (>= i n) nil (cons i (range (+ i 1) n))))
(define-fun-rec below ((xs Lst) (n Int)) Bool (match xs ((nil true) ((cons x r) (and (<= 0 x) (< x n) (below r n))))))
(prove (forall ((n Int)) (=> (>= n 0) (and (= (len (range 0 n)) n) (below (range 0 n) n)))))
