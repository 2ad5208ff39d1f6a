; expect: proved
(declare-datatypes (T) ((Lst nil (cons (hd T) (tl Lst)))))
(declare-datatypes (T) ((Table end (row (cells (Lst (Lst T))) (rest Table)))))
(prove true)
