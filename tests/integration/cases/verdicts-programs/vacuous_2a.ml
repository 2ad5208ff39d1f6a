(* expect: unsafe *)
(* Real: `main 0` raises Assert_failure. *)
let main x =
  let s = ref 0 in
  for _ = 1 to 100_000_000 do s := !s + 1 done;
  assert (!s < 0)
