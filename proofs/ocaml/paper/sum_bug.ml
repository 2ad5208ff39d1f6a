(* expect: unsafe *)
(* The sum leaves out its first term. *)
(* A sum stops at the greatest integer, for it would otherwise wrap around. *)
let add a b = if b > 0 && a > max_int - b then max_int else a + b

let rec sum n = if n <= 1 then 0 else add n (sum (n - 1))

let main n = assert (n <= sum n)
