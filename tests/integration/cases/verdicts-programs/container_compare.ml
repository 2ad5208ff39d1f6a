(* expect: unsafe *)
(* Real: `ocaml container_compare.ml` raises Assert_failure. *)
let () =
  let a = Hashtbl.create 1 and b = Hashtbl.create 100 in
  Hashtbl.add a 1 1; Hashtbl.add b 1 1;
  assert (a = b)
