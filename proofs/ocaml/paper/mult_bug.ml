(* expect: unsafe *)
(* One is its own square. *)
(* A sum stops at the greatest integer, for it would otherwise wrap around. *)
let add a b = if b > 0 && a > max_int - b then max_int else a + b

let rec mult x y = if x <= 0 || y <= 0 then 0 else add x (mult x (y - 1))

let main n = assert (n < mult n n || n <= 0)
