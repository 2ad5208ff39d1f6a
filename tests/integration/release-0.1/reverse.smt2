; Reversing twice changes nothing. The proof needs a lemma, which Cinch finds.
(declare-datatype List ((nil) (cons (head Int) (tail List))))
(define-fun-rec app ((xs List) (ys List)) List
  (match xs ((nil ys) ((cons x r) (cons x (app r ys))))))
(define-fun-rec rev ((xs List)) List
  (match xs ((nil nil) ((cons x r) (app (rev r) (cons x nil))))))
(prove (forall ((xs List)) (= (rev (rev xs)) xs)))
