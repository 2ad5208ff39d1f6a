(* expect: unsafe *)
(* Real: `main "internationalization"` raises Invalid_argument "index out of bounds". *)
let hash s =
  let h = ref 0 in
  String.iter (fun c -> h := !h * 31 + Char.code c) s;
  !h
let table = Array.make 16 0
let main s = let i = hash s mod 16 in table.(i) <- table.(i) + 1
