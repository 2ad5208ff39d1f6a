; An expression that passes the check of its scopes meets no unbound name.
(declare-datatype Expr
  ((number (value Int)) (use (name Int)) (plus (left Expr) (right Expr))
   (bind (bound Int) (definition Expr) (body Expr))))
(declare-datatype List (par (T) ((nil) (cons (head T) (tail (List T))))))
(declare-datatype Binding ((binding (content Int) (key Int))))
(declare-datatype Result ((unbound) (done (result Int))))

(define-fun-rec member ((k Int) (names (List Int))) Bool
  (match names ((nil false) ((cons n rest) (or (= n k) (member k rest))))))
(define-fun-rec closed ((e Expr) (names (List Int))) Bool
  (match e
    (((number n) true)
     ((use k) (member k names))
     ((plus a b) (and (closed a names) (closed b names)))
     ((bind k a b) (and (closed a names) (closed b (cons k names)))))))

(define-fun-rec lookup ((k Int) (env (List Binding))) Result
  (match env
    ((nil unbound) ((cons b rest) (ite (= (key b) k) (done (content b)) (lookup k rest))))))
(define-fun-rec eval ((e Expr) (env (List Binding))) Result
  (match e
    (((number n) (done n))
     ((use k) (lookup k env))
     ((plus a b)
      (match (eval a env)
        ((unbound unbound)
         ((done x) (match (eval b env) ((unbound unbound) ((done y) (done (+ x y)))))))))
     ((bind k a b)
      (match (eval a env) ((unbound unbound) ((done x) (eval b (cons (binding x k) env)))))))))

(prove (forall ((e Expr))
  (=> (closed e (as nil (List Int))) (distinct (eval e (as nil (List Binding))) unbound))))
