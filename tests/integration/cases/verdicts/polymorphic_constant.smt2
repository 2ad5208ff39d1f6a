; expect: proved
(declare-datatype Lst (par (a) ((nil) (cons (head a) (tail (Lst a))))))
(declare-const e (par (a) (Lst a)))
(declare-const xs (Lst Int))
(assert (par (a) (= (as e (Lst a)) (as nil (Lst a)))))
(assert (= xs (as e (Lst Int))))
(prove (= xs (as nil (Lst Int))))
