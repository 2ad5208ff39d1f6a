; What Dafny's verifier knows of collections, and no more: a law fires only where its pattern
; matches, and equal elements make equal collections only where `same` asks for that. In each
; section `$` stands for the type's number, `@E` for its elements and `@K` for the keys of a map.

;; seq
(declare-fun size$ (Seq$) Int)
(declare-fun at$ (Seq$ Int) @E)
(declare-fun none$ () Seq$)
(declare-fun push$ (Seq$ @E) Seq$)
(declare-fun join$ (Seq$ Seq$) Seq$)
(declare-fun take$ (Seq$ Int) Seq$)
(declare-fun drop$ (Seq$ Int) Seq$)
(declare-fun put$ (Seq$ Int @E) Seq$)
(declare-fun has$ (Seq$ @E) Bool)
(declare-fun same$ (Seq$ Seq$) Bool)
(declare-fun within$ (Seq$ Seq$) Bool)
(declare-fun front$ (Seq$) Seq$)
(declare-fun last$ (Seq$) @E)
(assert (= (size$ none$) 0))
(assert (forall ((s Seq$)) (! (and (<= 0 (size$ s)) (=> (= (size$ s) 0) (= s none$)))
  :pattern ((size$ s)))))
(assert (forall ((s Seq$) (x @E)) (! (and (= (size$ (push$ s x)) (+ (size$ s) 1)) (= (front$ (push$
  s x)) s) (= (last$ (push$ s x)) x)) :pattern ((push$ s x)))))
(assert (forall ((s Seq$) (x @E) (i Int)) (! (ite (= i (size$ s)) (= (at$ (push$ s x) i) x) (= (at$
  (push$ s x) i) (at$ s i))) :pattern ((at$ (push$ s x) i)))))
(assert (forall ((s Seq$) (t Seq$)) (! (= (size$ (join$ s t)) (+ (size$ s) (size$ t)))
  :pattern ((size$ (join$ s t))))))
(assert (forall ((s Seq$) (t Seq$) (i Int)) (! (ite (< i (size$ s)) (= (at$ (join$ s t) i) (at$ s
  i)) (= (at$ (join$ s t) i) (at$ t (- i (size$ s))))) :pattern ((at$ (join$ s t) i)))))
(assert (forall ((s Seq$) (i Int) (x @E)) (! (=> (< (- 1) i (size$ s)) (= (size$ (put$ s i x))
  (size$ s))) :pattern ((size$ (put$ s i x))))))
(assert (forall ((s Seq$) (i Int) (x @E) (k Int)) (! (=> (< (- 1) k (size$ s)) (ite (= i k) (= (at$
  (put$ s i x) k) x) (= (at$ (put$ s i x) k) (at$ s k)))) :pattern ((at$ (put$ s i x) k)))))
(assert (forall ((s Seq$) (n Int)) (! (=> (<= 0 n (size$ s)) (= (size$ (take$ s n)) n))
  :pattern ((size$ (take$ s n))))))
(assert (forall ((s Seq$) (n Int)) (! (=> (<= 0 n (size$ s)) (= (size$ (drop$ s n)) (- (size$ s)
  n))) :pattern ((size$ (drop$ s n))))))
(assert (forall ((s Seq$) (n Int) (i Int)) (! (=> (and (< (- 1) i n) (< i (size$ s))) (= (at$ (take$
  s n) i) (at$ s i))) :pattern ((at$ (take$ s n) i)) :pattern ((take$ s n) (at$ s i)) :weight 11)))
(assert (forall ((s Seq$) (n Int) (i Int)) (! (=> (and (<= 0 n) (< (- 1) i (- (size$ s) n))) (= (at$
  (drop$ s n) i) (at$ s (+ i n)))) :pattern ((at$ (drop$ s n) i)) :weight 11)))
(assert (forall ((s Seq$) (n Int) (i Int)) (! (=> (and (<= 0 n i) (< i (size$ s))) (= (at$ (drop$ s
  n) (- i n)) (at$ s i))) :pattern ((drop$ s n) (at$ s i)) :weight 11)))
(assert (forall ((s Seq$) (n Int)) (! (=> (= n 0) (= (take$ s n) none$)) :pattern ((take$ s n)))))
(assert (forall ((s Seq$) (n Int)) (! (=> (= n 0) (= (drop$ s n) s)) :pattern ((drop$ s n)))))
(assert (forall ((s Seq$) (m Int) (n Int)) (! (=> (and (<= 0 m) (<= 0 n) (<= (+ m n) (size$ s))) (=
  (drop$ (drop$ s m) n) (drop$ s (+ m n)))) :pattern ((drop$ (drop$ s m) n)))))
(assert (forall ((s Seq$) (t Seq$) (n Int)) (! (=> (= n (size$ s)) (and (= (take$ (join$ s t) n) s)
  (= (drop$ (join$ s t) n) t))) :pattern ((take$ (join$ s t) n)) :pattern ((drop$ (join$ s t) n)))))
(assert (forall ((s Seq$) (x @E) (n Int)) (! (=> (<= 0 n (size$ s)) (= (drop$ (push$ s x) n) (push$
  (drop$ s n) x))) :pattern ((drop$ (push$ s x) n)))))
(assert (forall ((s Seq$) (i Int) (x @E) (n Int)) (! (and (=> (and (< (- 1) i n) (<= n (size$ s)))
  (= (take$ (put$ s i x) n) (put$ (take$ s n) i x))) (=> (and (<= n i) (< i (size$ s))) (= (take$
  (put$ s i x) n) (take$ s n)))) :pattern ((take$ (put$ s i x) n)))))
(assert (forall ((s Seq$) (i Int) (x @E) (n Int)) (! (and (=> (and (<= 0 n i) (< i (size$ s))) (=
  (drop$ (put$ s i x) n) (put$ (drop$ s n) (- i n) x))) (=> (and (< (- 1) i n) (<= n (size$ s))) (=
  (drop$ (put$ s i x) n) (drop$ s n)))) :pattern ((drop$ (put$ s i x) n)))))
(assert (forall ((s Seq$) (x @E)) (! (= (has$ s x) (exists ((i Int)) (! (and (< (- 1) i (size$ s))
  (= (at$ s i) x)) :pattern ((at$ s i))))) :pattern ((has$ s x)))))
(assert (forall ((x @E)) (! (not (has$ none$ x)) :pattern ((has$ none$ x)))))
(assert (forall ((s Seq$) (y @E) (x @E)) (! (= (has$ (push$ s y) x) (or (= x y) (has$ s x)))
  :pattern ((has$ (push$ s y) x)))))
(assert (forall ((s Seq$) (t Seq$) (x @E)) (! (= (has$ (join$ s t) x) (or (has$ s x) (has$ t x)))
  :pattern ((has$ (join$ s t) x)))))
(assert (forall ((s Seq$) (n Int) (x @E)) (! (= (has$ (take$ s n) x) (exists ((i Int)) (! (and (< (-
  1) i n) (< i (size$ s)) (= (at$ s i) x)) :pattern ((at$ s i))))) :pattern ((has$ (take$ s n)
  x)))))
(assert (forall ((s Seq$) (n Int) (x @E)) (! (= (has$ (drop$ s n) x) (exists ((i Int)) (! (and (<= 0
  n i) (< i (size$ s)) (= (at$ s i) x)) :pattern ((at$ s i))))) :pattern ((has$ (drop$ s n) x)))))
(assert (forall ((s Seq$) (t Seq$)) (! (= (within$ s t) (and (<= (size$ s) (size$ t)) (forall ((i
  Int)) (! (=> (< (- 1) i (size$ s)) (= (at$ s i) (at$ t i))) :pattern ((at$ s i)) :pattern ((at$ t
  i)))))) :pattern ((within$ s t)))))
(assert (forall ((s Seq$) (t Seq$)) (! (and (=> (same$ s t) (= s t)) (= (same$ s t) (and (= (size$
  s) (size$ t)) (forall ((i Int)) (! (=> (< (- 1) i (size$ s)) (= (at$ s i) (at$ t i)))
  :pattern ((at$ s i)) :pattern ((at$ t i))))))) :pattern ((same$ s t)))))

;; set
(declare-fun size$ (Set$) Int)
(declare-fun has$ (Set$ @E) Bool)
(declare-fun none$ () Set$)
(declare-fun push$ (Set$ @E) Set$)
(declare-fun join$ (Set$ Set$) Set$)
(declare-fun meet$ (Set$ Set$) Set$)
(declare-fun without$ (Set$ Set$) Set$)
(declare-fun same$ (Set$ Set$) Bool)
(declare-fun within$ (Set$ Set$) Bool)
(declare-fun apart$ (Set$ Set$) Bool)
(assert (forall ((s Set$)) (! (and (<= 0 (size$ s)) (= (= (size$ s) 0) (= s none$)) (or (= (size$ s)
  0) (exists ((x @E)) (! (has$ s x) :pattern ((has$ s x)))))) :pattern ((size$ s)))))
(assert (forall ((x @E)) (! (not (has$ none$ x)) :pattern ((has$ none$ x)))))
(assert (forall ((s Set$) (y @E)) (! (has$ (push$ s y) y) :pattern ((push$ s y)))))
(assert (forall ((s Set$) (y @E) (x @E)) (! (= (has$ (push$ s y) x) (or (= x y) (has$ s x)))
  :pattern ((has$ (push$ s y) x)) :pattern ((push$ s y) (has$ s x)))))
(assert (forall ((s Set$) (y @E)) (! (= (size$ (push$ s y)) (+ (size$ s) (ite (has$ s y) 0 1)))
  :pattern ((size$ (push$ s y))))))
(assert (forall ((s Set$) (t Set$) (x @E)) (! (= (has$ (join$ s t) x) (or (has$ s x) (has$ t x)))
  :pattern ((has$ (join$ s t) x)) :pattern ((join$ s t) (has$ s x)) :pattern ((join$ s t) (has$ t
  x)))))
(assert (forall ((s Set$) (t Set$) (x @E)) (! (= (has$ (meet$ s t) x) (and (has$ s x) (has$ t x)))
  :pattern ((has$ (meet$ s t) x)))))
(assert (forall ((s Set$) (t Set$) (x @E)) (! (= (has$ (without$ s t) x) (and (has$ s x) (not (has$
  t x)))) :pattern ((has$ (without$ s t) x)))))
(assert (forall ((s Set$) (t Set$) (x @E)) (! (=> (has$ t x) (not (has$ (without$ s t) x)))
  :pattern ((without$ s t) (has$ t x)))))
(assert (forall ((s Set$) (t Set$)) (! (= (+ (size$ (join$ s t)) (size$ (meet$ s t))) (+ (size$ s)
  (size$ t))) :pattern ((size$ (join$ s t))) :pattern ((size$ (meet$ s t))))))
(assert (forall ((s Set$) (t Set$)) (! (and (= (size$ (without$ s t)) (- (size$ s) (size$ (meet$ s
  t)))) (= (size$ (join$ s t)) (+ (size$ (without$ s t)) (size$ (without$ t s)) (size$ (meet$ s
  t))))) :pattern ((size$ (without$ s t))))))
(assert (forall ((s Set$) (t Set$)) (! (= (within$ s t) (forall ((x @E)) (! (=> (has$ s x) (has$ t
  x)) :pattern ((has$ s x)) :pattern ((has$ t x))))) :pattern ((within$ s t)))))
(assert (forall ((s Set$) (t Set$)) (! (= (apart$ s t) (forall ((x @E)) (! (not (and (has$ s x)
  (has$ t x))) :pattern ((has$ s x)) :pattern ((has$ t x))))) :pattern ((apart$ s t)))))
(assert (forall ((s Set$) (t Set$)) (! (and (=> (same$ s t) (= s t)) (= (same$ s t) (forall ((x @E))
  (! (= (has$ s x) (has$ t x)) :pattern ((has$ s x)) :pattern ((has$ t x)))))) :pattern ((same$ s
  t)))))

;; multiset
(declare-fun size$ (Multiset$) Int)
(declare-fun at$ (Multiset$ @E) Int)
(declare-fun none$ () Multiset$)
(declare-fun push$ (Multiset$ @E) Multiset$)
(declare-fun put$ (Multiset$ @E Int) Multiset$)
(declare-fun join$ (Multiset$ Multiset$) Multiset$)
(declare-fun meet$ (Multiset$ Multiset$) Multiset$)
(declare-fun without$ (Multiset$ Multiset$) Multiset$)
(declare-fun same$ (Multiset$ Multiset$) Bool)
(declare-fun within$ (Multiset$ Multiset$) Bool)
(declare-fun apart$ (Multiset$ Multiset$) Bool)
(assert (forall ((s Multiset$)) (! (and (<= 0 (size$ s)) (= (= (size$ s) 0) (= s none$)) (or (=
  (size$ s) 0) (exists ((x @E)) (! (< 0 (at$ s x)) :pattern ((at$ s x)))))) :pattern ((size$ s)))))
(assert (forall ((s Multiset$) (x @E)) (! (<= 0 (at$ s x) (size$ s)) :pattern ((at$ s x)))))
(assert (forall ((x @E)) (! (= (at$ none$ x) 0) :pattern ((at$ none$ x)))))
(assert (forall ((s Multiset$) (y @E)) (! (= (at$ (push$ s y) y) (+ (at$ s y) 1)) :pattern ((push$ s
  y)))))
(assert (forall ((s Multiset$) (y @E) (x @E)) (! (=> (distinct x y) (= (at$ (push$ s y) x) (at$ s
  x))) :pattern ((at$ (push$ s y) x)) :pattern ((push$ s y) (at$ s x)))))
(assert (forall ((s Multiset$) (y @E)) (! (= (size$ (push$ s y)) (+ (size$ s) 1)) :pattern ((size$
  (push$ s y))))))
(assert (forall ((s Multiset$) (y @E) (n Int) (x @E)) (! (=> (<= 0 n) (= (at$ (put$ s y n) x) (ite
  (= x y) n (at$ s x)))) :pattern ((at$ (put$ s y n) x)))))
(assert (forall ((s Multiset$) (t Multiset$) (x @E)) (! (= (at$ (join$ s t) x) (+ (at$ s x) (at$ t
  x))) :pattern ((at$ (join$ s t) x)))))
(assert (forall ((s Multiset$) (t Multiset$)) (! (= (size$ (join$ s t)) (+ (size$ s) (size$ t)))
  :pattern ((size$ (join$ s t))))))
(assert (forall ((s Multiset$) (t Multiset$) (x @E)) (! (= (at$ (meet$ s t) x) (ite (< (at$ s x)
  (at$ t x)) (at$ s x) (at$ t x))) :pattern ((at$ (meet$ s t) x)))))
(assert (forall ((s Multiset$) (t Multiset$) (x @E)) (! (= (at$ (without$ s t) x) (ite (< (at$ s x)
  (at$ t x)) 0 (- (at$ s x) (at$ t x)))) :pattern ((at$ (without$ s t) x)))))
(assert (forall ((s Multiset$) (t Multiset$)) (! (= (within$ s t) (forall ((x @E)) (! (<= (at$ s x)
  (at$ t x)) :pattern ((at$ s x)) :pattern ((at$ t x))))) :pattern ((within$ s t)))))
(assert (forall ((s Multiset$) (t Multiset$)) (! (= (apart$ s t) (forall ((x @E)) (! (or (= (at$ s
  x) 0) (= (at$ t x) 0)) :pattern ((at$ s x)) :pattern ((at$ t x))))) :pattern ((apart$ s t)))))
(assert (forall ((s Multiset$) (t Multiset$)) (! (and (=> (same$ s t) (= s t)) (= (same$ s t)
  (forall ((x @E)) (! (= (at$ s x) (at$ t x)) :pattern ((at$ s x)) :pattern ((at$ t x))))))
  :pattern ((same$ s t)))))

;; multiset of seq
; Here and in the sections below, `#` is the number of the other type, and `%` that of the keys.
(declare-fun counts# (Seq#) Multiset$)
(assert (= (counts# none#) none$))
(assert (forall ((s Seq#)) (! (= (size$ (counts# s)) (size# s)) :pattern ((size$ (counts# s))))))
(assert (forall ((s Seq#) (x @E)) (! (= (counts# (push# s x)) (push$ (counts# s) x))
  :pattern ((counts# (push# s x))))))
(assert (forall ((s Seq#) (t Seq#)) (! (= (counts# (join# s t)) (join$ (counts# s) (counts# t)))
  :pattern ((counts# (join# s t))))))
(assert (forall ((s Seq#) (i Int) (y @E) (x @E)) (! (=> (< (- 1) i (size# s)) (= (at$ (counts# (put#
  s i y)) x) (+ (at$ (counts# s) x) (ite (= x (at# s i)) (- 1) 0) (ite (= x y) 1 0))))
  :pattern ((at$ (counts# (put# s i y)) x)))))
(assert (forall ((s Seq#) (x @E)) (! (= (< 0 (at$ (counts# s) x)) (exists ((i Int)) (! (and (< (- 1)
  i (size# s)) (= (at# s i) x)) :pattern ((at# s i))))) :pattern ((at$ (counts# s) x)))))

;; multiset of set
(declare-fun counts# (Set#) Multiset$)
(assert (forall ((s Set#)) (! (= (size$ (counts# s)) (size# s)) :pattern ((size$ (counts# s))))))
(assert (forall ((s Set#) (x @E)) (! (= (at$ (counts# s) x) (ite (has# s x) 1 0)) :pattern ((at$
  (counts# s) x)))))

;; map
(declare-fun size$ (Map$) Int)
(declare-fun keys$ (Map$) Set#)
(declare-fun at$ (Map$ @K) @E)
(declare-fun none$ () Map$)
(declare-fun put$ (Map$ @K @E) Map$)
(declare-fun join$ (Map$ Map$) Map$)
(declare-fun without$ (Map$ Set#) Map$)
(declare-fun same$ (Map$ Map$) Bool)
(assert (forall ((m Map$)) (! (and (= (size$ m) (size# (keys$ m))) (= (= (size$ m) 0) (= m none$)))
  :pattern ((size$ m)) :pattern ((size# (keys$ m))))))
(assert (forall ((k @K)) (! (not (has# (keys$ none$) k)) :pattern ((has# (keys$ none$) k)))))
(assert (forall ((m Map$) (l @K) (x @E) (k @K)) (! (ite (= k l) (and (has# (keys$ (put$ m l x)) k)
  (= (at$ (put$ m l x) k) x)) (and (= (has# (keys$ (put$ m l x)) k) (has# (keys$ m) k)) (= (at$
  (put$ m l x) k) (at$ m k)))) :pattern ((has# (keys$ (put$ m l x)) k)) :pattern ((at$ (put$ m l x)
  k)))))
(assert (forall ((m Map$) (k @K) (x @E)) (! (= (size$ (put$ m k x)) (+ (size$ m) (ite (has# (keys$
  m) k) 0 1))) :pattern ((size$ (put$ m k x))))))
(assert (forall ((m Map$) (n Map$)) (! (= (keys$ (join$ m n)) (join# (keys$ m) (keys$ n)))
  :pattern ((keys$ (join$ m n))))))
(assert (forall ((m Map$) (n Map$) (k @K)) (! (= (at$ (join$ m n) k) (ite (has# (keys$ n) k) (at$ n
  k) (at$ m k))) :pattern ((at$ (join$ m n) k)))))
(assert (forall ((m Map$) (s Set#)) (! (= (keys$ (without$ m s)) (without# (keys$ m) s))
  :pattern ((keys$ (without$ m s))))))
(assert (forall ((m Map$) (s Set#) (k @K)) (! (= (at$ (without$ m s) k) (at$ m k)) :pattern ((at$
  (without$ m s) k)))))
(assert (forall ((m Map$) (n Map$)) (! (and (=> (same$ m n) (= m n)) (= (same$ m n) (forall ((k @K))
  (! (and (= (has# (keys$ m) k) (has# (keys$ n) k)) (=> (has# (keys$ m) k) (= (at$ m k) (at$ n k))))
  :pattern ((has# (keys$ m) k)) :pattern ((has# (keys$ n) k)))))) :pattern ((same$ m n)))))

;; values of map
(declare-fun values$ (Map$) Set#)
(assert (forall ((m Map$) (x @E)) (! (= (has# (values$ m) x) (exists ((k @K)) (! (and (has% (keys$
  m) k) (= (at$ m k) x)) :pattern ((at$ m k)) :pattern ((has% (keys$ m) k))))) :pattern ((has#
  (values$ m) x)))))
