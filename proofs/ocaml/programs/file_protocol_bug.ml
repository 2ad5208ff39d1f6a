(* expect: unsafe *)
(* An error leaves the file open. *)
type state = Closed | Open
type file = { mutable state : state; mutable reads : int }

exception Read_error

let open_file file = assert (file.state = Closed); file.state <- Open
let close_file file = assert (file.state = Open); file.state <- Closed

let read file =
  assert (file.state = Open);
  file.reads <- file.reads + 1;
  if Random.int 10 = 0 then raise Read_error else read_int ()

let with_file file use =
  open_file file;
  match use file with
  | result -> close_file file; Some result
  | exception Read_error -> None

let rec sum_until_zero file total =
  match read file with 0 -> total | n -> sum_until_zero file (total + n)

let main attempts =
  let file = { state = Closed; reads = 0 } in
  for _ = 1 to attempts do
    ignore (with_file file (fun f -> sum_until_zero f 0))
  done;
  assert (file.state = Closed)
