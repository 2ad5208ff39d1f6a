; expect: sat
; A user's function goes before the tester of the same name, also at a new instance of a datatype.
(declare-datatypes ((Lst 1)) ((par (a) ((nil) (cons (hd a) (tl (Lst a)))))))
(declare-fun is-cons ((Lst Real)) Bool)
(assert (is-cons (as nil (Lst Real))))
(check-sat)
