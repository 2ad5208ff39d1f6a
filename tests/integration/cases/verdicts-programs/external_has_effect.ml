(* expect: unsafe *)
(* Real: `ocaml external_has_effect.ml` raises Assert_failure. *)
external bump : int ref -> unit = "%incr"
let () = let r = ref 0 in bump r; assert (!r = 0)
