(* expect: safe *)
(* The same, for each number in turn. *)
let rec mult x y = if x <= 0 || y <= 0 then 0 else x + mult x (y - 1)

let rec check_from n = if n <= 1000 then (assert (n <= mult n n); check_from (n + 1))

let () = check_from 0
