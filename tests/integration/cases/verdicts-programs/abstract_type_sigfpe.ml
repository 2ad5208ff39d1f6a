(* expect: unsafe *)
(* Real: `main (Obj.magic 0) 0` raises Assert_failure. *)
type t
let main (h : t) n = assert (n > 0)
