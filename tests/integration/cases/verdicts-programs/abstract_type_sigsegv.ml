(* expect: unsafe *)
(* Real: `main 987654321` raises Assert_failure. *)
type handle
external acquire : int -> handle = "%identity"
let main x = if x * 7 = 6913580247 then assert (acquire 1 = acquire 2)
