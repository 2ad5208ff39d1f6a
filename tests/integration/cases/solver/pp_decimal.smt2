; expect: unsat
(set-option :pp.decimal true)
(declare-datatype L ((nil) (cons (head Int) (tail L))))
(define-fun-rec third ((l L)) Real (ite (= l nil) (/ 1.0 3.0) (third (tail l))))
(declare-const l L)
(assert (= (third l) 0.333333333333))
(check-sat)
