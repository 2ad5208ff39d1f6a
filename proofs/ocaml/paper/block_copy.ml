(* expect: safe *)
(* The target is at least as long as the source. *)
let block_copy source target =
  let n = Array.length source in
  let rec from i =
    if i < n then begin
      target.(i) <- source.(i);
      from (i + 1)
    end in
  from 0

let () =
  let n = Random.int 20 + 1 and spare = read_int () in
  if spare >= 0 && spare <= 1000 then block_copy (Array.make n 1) (Array.make (n + spare) 0)
