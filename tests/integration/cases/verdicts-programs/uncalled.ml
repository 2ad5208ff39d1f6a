(* expect: unsafe *)
(* Real: `average []` raises Division_by_zero; `last` fails on every array. *)
let average xs = List.fold_left ( + ) 0 xs / List.length xs
let last a = a.(Array.length a)
