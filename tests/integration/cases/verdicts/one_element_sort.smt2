; expect: not-proved
(declare-sort U 0)
(prove (forall ((u U))
  (distinct (store ((as const (Array U Bool)) false) u true) ((as const (Array U Bool)) true))))
