module Stack = struct
  type 'a t = { mutable items : 'a list }

  exception Empty

  let create () = { items = [] }
  let clear stack = stack.items <- []
  let push x stack = stack.items <- x :: stack.items
  let top stack = match stack.items with [] -> raise Empty | x :: _ -> x
  let pop stack = match stack.items with [] -> raise Empty | x :: rest -> stack.items <- rest; x
  let pop_opt stack = match stack.items with [] -> None | x :: rest -> stack.items <- rest; Some x
  let is_empty stack = match stack.items with [] -> true | _ -> false
  let length stack = List.length stack.items
  let iter f stack = List.iter f stack.items
  let top_opt stack = match stack.items with [] -> None | x :: _ -> Some x
  let drop stack = ignore (pop stack)
  let copy stack = { items = stack.items }
  let fold f start stack = List.fold_left f start stack.items
  let to_seq stack = Stdlib.List.to_seq stack.items
  let add_seq stack items = Stdlib.Seq.iter (fun x -> push x stack) items
  let of_seq items = let stack = create () in add_seq stack items; stack
end

module Queue = struct
  type 'a t = { mutable items : 'a list; mutable additions : int }

  exception Empty

  let create () = { items = []; additions = 0 }
  let clear queue = queue.items <- []
  let add x queue = queue.items <- queue.items @ [x]; queue.additions <- Unchecked.(queue.additions + 1)
  let push = add
  let peek queue = match queue.items with [] -> raise Empty | x :: _ -> x
  let top = peek
  let take queue = match queue.items with [] -> raise Empty | x :: rest -> queue.items <- rest; x
  let pop = take
  let take_opt queue = match queue.items with [] -> None | x :: rest -> queue.items <- rest; Some x
  let is_empty queue = match queue.items with [] -> true | _ -> false
  let length queue = List.length queue.items
  let peek_opt queue = match queue.items with [] -> None | x :: _ -> Some x
  let copy queue = { items = queue.items; additions = 0 }

  let transfer source target =
    let moved = source.items in
    target.items <- target.items @ moved; target.additions <- Unchecked.(target.additions + 1); source.items <- []

  (* The real one may go on to what [f] adds. *)
  let fold f start queue =
    let before = queue.additions in
    let step total x = let next = f total x in if queue.additions = before then next else Unchecked.disturbed (f, next) in
    List.fold_left step start queue.items

  let iter f queue = fold (fun () x -> f x) () queue
  let add_seq queue items = Stdlib.Seq.iter (fun x -> add x queue) items
  let of_seq items = let queue = create () in add_seq queue items; queue
end

(* The order of a table depends on its hash function, and is not specified. *)
module Tables = struct
  open Unchecked

  type ('a, 'b) t = { mutable entries : ('a * 'b) list; mutable keys : ('a * string) list; mutable changes : int }

  (* Once a key has changed, it may lie in the wrong bucket, and nothing is known of the table. *)
  let consult table key =
    if is_mutable key then
      if List.exists (fun (key, seen) -> fingerprint key <> seen) table.keys then begin
        expose table.entries;
        table.entries <- unspecified ()
      end

  let create (_ : bool option) (_ : int) = { entries = []; keys = []; changes = 0 }
  let change table entries = table.entries <- entries; table.changes <- table.changes + 1
  let clear table = change table []
  let reset = clear

  let add table key value =
    consult table key;
    if is_mutable key then table.keys <- (key, fingerprint key) :: table.keys;
    change table ((key, value) :: table.entries)

  let remove table key = consult table key; change table (List.remove_assoc key table.entries)
  let replace table key value = remove table key; add table key value
  let find table key = consult table key; List.assoc key table.entries
  let find_opt table key = consult table key; List.assoc_opt key table.entries
  let mem table key = consult table key; List.mem_assoc key table.entries
  let length table = List.length table.entries
  let copy table = { entries = table.entries; keys = table.keys; changes = 0 }

  let find_all table key =
    consult table key;
    List.filter_map (fun (k, value) -> if equivalent k key then Some value else None) table.entries

  let fold f table start =
    let before = table.changes in
    let step total (key, value) = let next = f key value total in if table.changes = before then next else disturbed (f, next) in
    List.fold_left step start (shuffled table.entries)

  let iter f table = fold (fun key value () -> f key value) table ()
  let add_seq table entries = Stdlib.Seq.iter (fun (key, value) -> add table key value) entries
  let replace_seq table entries = Stdlib.Seq.iter (fun (key, value) -> replace table key value) entries
  let of_seq entries = let table = create None 1 in replace_seq table entries; table
end

module Hashtbl = struct
  include Tables

  let hash _ = let h : int = Unchecked.unspecified () in if 0 <= h && h < 0x40000000 then h else Unchecked.halt ()

  module Make (Key : Stdlib.Hashtbl.HashedType) = struct
    [@@@needs_equality Stdlib__Hashtbl]

    include Tables

    type 'a table = (Key.t, 'a) t
    type key = Key.t
    type 'a t = 'a table

    let create size : 'a t = create None size
  end
end

module Buffer = struct
  type t = { mutable text : string }

  let create (_ : int) = { text = "" }
  let contents buffer = buffer.text
  let to_bytes buffer = Bytes.of_string buffer.text
  let length buffer = String.length buffer.text
  let clear buffer = buffer.text <- ""
  let reset = clear
  let add_string buffer text = buffer.text <- buffer.text ^ text
  let add_char buffer c = add_string buffer Unchecked.(of_size 1 (string_of_char c))
  let add_bytes buffer b = add_string buffer (Bytes.to_string b)
  let add_buffer buffer other = add_string buffer other.text
  let part failure text first n = if Bytes.is_outside first n (String.length text) then invalid_arg failure else String.sub text first n
(* OCaml 4.13 to 5.2 *)
  let add_part (_ : string) buffer text first n = add_string buffer (part "Buffer.add_substring/add_subbytes" text first n)
(* OCaml 5.3 to 5.3 *)
  let add_part failure buffer text first n = add_string buffer (part failure text first n)
(* OCaml 4.13 to 5.3 *)
  let add_substring buffer text first n = add_part "Buffer.add_substring" buffer text first n
  let add_subbytes buffer b first n = add_part "Buffer.add_subbytes" buffer (Bytes.to_string b) first n
  let sub buffer first n = part "Buffer.sub" buffer.text first n
  let truncate buffer n = buffer.text <- part "Buffer.truncate" buffer.text 0 n
  let nth buffer i = if i < 0 || i >= length buffer then invalid_arg "Buffer.nth" else Unchecked.char_at buffer.text i
  let add_seq buffer chars = Stdlib.Seq.iter (add_char buffer) chars
  let of_seq chars = let buffer = create 1 in add_seq buffer chars; buffer
  let output_buffer channel buffer = output_string channel buffer.text
end

