(* expect: unsafe *)
(* Real: `ocaml hashtbl_mutated_key.ml` raises Not_found. *)
type pos = { mutable x : int; y : int }
let () =
  let names = Hashtbl.create 16 in
  let p = { x = 0; y = 0 } in
  Hashtbl.replace names p "start";
  p.x <- p.x + 1;
  print_string (Hashtbl.find names p)
