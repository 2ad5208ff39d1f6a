(* expect: unsafe *)
(* The count starts at one. *)
let rec iteri i xs f =
  match xs with
  | [] -> ()
  | x :: rest -> f i x; iteri (i + 1) rest f

let mask a xs =
  let g j y = a.(j) <- y && a.(j) in
  if Array.length a = List.length xs then iteri 1 xs g

let main a xs = mask a xs
