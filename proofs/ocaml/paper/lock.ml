(* expect: safe *)
(* A lock is taken only when it is free, and released only when it is held. *)
let acquire state = assert (state = 0); 1
let release state = assert (state = 1); 0

let enter n state = if n > 0 then acquire state else state
let leave n state = if n > 0 then release state else state

let rec serve requests state =
  if requests <= 0 then state
  else
    let n = read_int () in
    serve (requests - 1) (leave n (enter n state))

let main requests = assert (serve requests 0 = 0)
