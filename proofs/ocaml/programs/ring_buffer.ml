(* expect: safe *)
(* A bounded queue keeps its positions inside its array. *)
type 'a ring = { slots : 'a array; mutable first : int; mutable count : int }

exception Full
exception Empty

let create capacity filler = { slots = Array.make capacity filler; first = 0; count = 0 }

let wrap ring i = if i >= Array.length ring.slots then i - Array.length ring.slots else i

let push ring x =
  if ring.count = Array.length ring.slots then raise Full;
  ring.slots.(wrap ring (ring.first + ring.count)) <- x;
  ring.count <- ring.count + 1

let pop ring =
  if ring.count = 0 then raise Empty;
  let x = ring.slots.(ring.first) in
  ring.first <- wrap ring (ring.first + 1);
  ring.count <- ring.count - 1;
  x

let main capacity rounds =
  if 0 < capacity && capacity <= 65536 then begin
    let ring = create capacity 0 in
    for i = 1 to rounds do
      try if Random.bool () then push ring i else print_int (pop ring)
      with Full | Empty -> print_endline "skipped"
    done
  end
