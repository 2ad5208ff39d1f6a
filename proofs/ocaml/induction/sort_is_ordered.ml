(* expect: safe *)
(* Insertion sort returns an ordered list of the same length. *)
let rec insert x = function
  | [] -> [x]
  | y :: rest -> if x <= y then x :: y :: rest else y :: insert x rest

let sort xs = List.fold_right insert xs []

let rec ordered = function
  | x :: (y :: _ as rest) -> x <= y && ordered rest
  | _ -> true

let main (xs : int list) =
  assert (ordered (sort xs));
  assert (List.length (sort xs) = List.length xs)
