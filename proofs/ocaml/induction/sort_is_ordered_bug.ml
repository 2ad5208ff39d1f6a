(* expect: unsafe *)
(* An element moves one place at most. *)
let rec insert x = function
  | [] -> [x]
  | y :: rest -> if x <= y then x :: y :: rest else y :: x :: rest

let sort xs = List.fold_right insert xs []

let rec ordered = function
  | x :: (y :: _ as rest) -> x <= y && ordered rest
  | _ -> true

let main (xs : int list) =
  assert (ordered (sort xs));
  assert (List.length (sort xs) = List.length xs)
