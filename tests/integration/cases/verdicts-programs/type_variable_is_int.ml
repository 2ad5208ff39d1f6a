(* expect: unsafe *)
(* Real: `main nan 0.` raises Assert_failure. *)
let main x y = assert (x <= y || y <= x)
