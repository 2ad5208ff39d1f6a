; expect: proved
(declare-datatype Lst (par (a) ((nil) (cons (head a) (tail (Lst a))))))
(declare-fun p (par (a) ((Lst a)) Bool))
(assert (p (as nil (Lst Int))))
(assert (par (a) (not (p (as nil (Lst a))))))
(check-sat)
