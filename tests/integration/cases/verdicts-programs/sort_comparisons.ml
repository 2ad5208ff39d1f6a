(* expect: unsafe *)
(* Real (12 times): `ocaml sort_comparisons.ml` raises Assert_failure. *)
let () =
  let calls = ref 0 in
  ignore (List.sort (fun a b -> incr calls; compare a b) [ 1; 2; 3; 4; 5; 6; 7; 8 ]);
  assert (!calls < 10)
