(* expect: unsafe *)
(* The product misses a term. *)
let rec mult x y = if x <= 0 || y <= 1 then 0 else x + mult x (y - 1)

let rec check_from n = if n <= 1000 then (assert (n <= mult n n); check_from (n + 1))

let () = check_from 0
