(* expect: safe *)
(* A fold over positions finds a maximum, which is at least the value that it starts from. *)
let fold_upto n start f =
  let rec from i acc = if i < n then from (i + 1) (f i acc) else acc in
  from 0 start

let array_max a = fold_upto (Array.length a) 0 (fun i best -> max a.(i) best)

let () =
  let a = Array.init (Random.int 40) (fun _ -> read_int ()) in
  assert (array_max a >= 0)
