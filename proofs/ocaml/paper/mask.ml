(* expect: safe *)
(* The running example of Jhala, Majumdar and Rybalchenko: the index stays below the length. *)
let rec iteri i xs f =
  match xs with
  | [] -> ()
  | x :: rest -> f i x; iteri (i + 1) rest f

let mask a xs =
  let g j y = a.(j) <- y && a.(j) in
  if Array.length a = List.length xs then iteri 0 xs g

let main a xs = mask a xs
