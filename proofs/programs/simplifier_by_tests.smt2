; A simplifier that asks about the results of its own recursion keeps the value of an expression.
(declare-datatypes ((E 0)) (((Num (n Int)) (Var (x Int)) (Add (a1 E) (a2 E)) (Sub (s1 E) (s2 E)) (Mul (m1 E) (m2 E)) (Let (lx Int) (l1 E) (l2 E)))))
(declare-datatypes ((L 0)) (((nil) (cons (k Int) (v Int) (tl L)))))
(define-fun-rec get ((env L) (y Int)) Int (ite ((_ is nil) env) 0 (ite (= (k env) y) (v env) (get (tl env) y))))
(define-fun-rec ev ((env L) (e E)) Int (match e (
 ((Num i) i) ((Var y) (get env y)) ((Add a b) (+ (ev env a) (ev env b)))
 ((Sub a b) (- (ev env a) (ev env b))) ((Mul a b) (* (ev env a) (ev env b)))
 ((Let y a b) (ev (cons y (ev env a) env) b)))))
(define-fun is0 ((e E) (i Int)) Bool (and ((_ is Num) e) (= (n e) i)))
(define-fun-rec simp ((e E)) E (match e (
 ((Add p q) (let ((a (simp p)) (b (simp q))) (ite (and ((_ is Num) a) ((_ is Num) b)) (Num (+ (n a) (n b))) (ite (or (is0 a 0) (is0 b 0)) (ite (is0 a 0) b a) (Add a b)))))
 ((Sub p q) (let ((a (simp p)) (b (simp q))) (ite (is0 b 0) a (ite (= a b) (Num 0) (Sub a b)))))
 ((Mul p q) (let ((a (simp p)) (b (simp q))) (ite (or (is0 a 0) (is0 b 0)) (Num 0) (ite (or (is0 a 1) (is0 b 1)) (ite (is0 a 1) b a) (Mul a b)))))
 ((Let y a b) (Let y (simp a) (simp b))) (o o))))
(prove (forall ((env L) (e E)) (= (ev env (simp e)) (ev env e))))
