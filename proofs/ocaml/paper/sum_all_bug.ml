(* expect: unsafe *)
(* A sum grows faster than any multiple. *)
let rec sum n = if n <= 0 then 0 else n + sum (n - 1)

let rec check_from n = if n <= 1000 then (assert (sum n <= 100 * n); check_from (n + 1))

let () = check_from 0
