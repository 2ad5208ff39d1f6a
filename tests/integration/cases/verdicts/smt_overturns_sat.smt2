; expect: not-unsat
; x = 19 breaks the claim. Off the domain, digits(-1) = 9 + digits(-1).
(define-fun-rec digits ((n Int)) Int (ite (= n 0) 0 (+ (mod n 10) (digits (div n 10)))))
(declare-const x Int)
(assert (and (<= 0 x) (< x 100)))
(assert (not (< (digits x) 10)))
(check-sat)
