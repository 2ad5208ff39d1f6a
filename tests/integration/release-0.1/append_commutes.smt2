; Two different one-element lists show that order matters.
(declare-datatype List ((nil) (cons (head Int) (tail List))))
(define-fun-rec app ((xs List) (ys List)) List
  (match xs ((nil ys) ((cons x r) (cons x (app r ys))))))
(prove (forall ((xs List) (ys List)) (= (app xs ys) (app ys xs))))
