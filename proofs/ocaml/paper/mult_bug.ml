(* expect: unsafe *)
(* One is its own square. *)
let rec mult x y = if x <= 0 || y <= 0 then 0 else x + mult x (y - 1)

let main n = assert (n < mult n n || n <= 0)
