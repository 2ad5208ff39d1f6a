(* expect: unsafe *)
(* Real: `main 987654321` raises Assert_failure. *)
type handle
external acquire : int -> handle = "%identity"
let main x =
  if x * 7 = 6913580247 then begin
    let a = acquire 1 and b = acquire 2 in
    if a == b then print_string "same";
    assert false
  end
