; expect: refuted
(declare-datatypes () ((Unit unit)))
(declare-datatypes (T) ((Opt none (some (val T)))))
(declare-datatypes (T) ((Chain end (more (mark (Opt Unit)) (item T) (rest Chain)))))
(prove (par (T) (forall ((s (Chain T)) (t (Chain T))) (= (item (rest s)) (item (rest t))))))
