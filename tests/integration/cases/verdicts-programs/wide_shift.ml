(* expect: unsafe *)
(* Real (x86-64): `ocaml wide_shift.ml` raises Assert_failure. *)
let high x bits = x lsr bits
let () = assert (high 5 64 = 0)
