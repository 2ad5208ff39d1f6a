(* Messages. A request is a count and so many strings, and a reply is one string of CBOR. Each
   string comes after a line with its length. *)

type t = Null | Bool of bool | Int of int | Text of string | List of t list | Table of (string * t) list

let list (convert : 'a -> t) (items : 'a list) : t = List (List.rev (List.rev_map convert items))
let option (convert : 'a -> t) (item : 'a option) : t = Option.fold ~none:Null ~some:convert item
let text (value : string) : t = Text value

let add_head (buffer : Buffer.t) (major : int) (count : int) : unit =
  let start size = Buffer.add_uint8 buffer ((major lsl 5) lor size) in
  if count < 24 then start count
  else if count < 0x10000 then (start 25; Buffer.add_uint16_be buffer count)
  else (start 27; Buffer.add_int64_be buffer (Int64.of_int count))

let rec add (buffer : Buffer.t) (value : t) : unit =
  match value with
  | Null -> add_head buffer 7 22
  | Bool truth -> add_head buffer 7 (if truth then 21 else 20)
  | Int n -> if n >= 0 then add_head buffer 0 n else add_head buffer 1 (-1 - n)
  | Text bytes -> add_head buffer 3 (String.length bytes); Buffer.add_string buffer bytes
  | List items -> add_head buffer 4 (List.length items); List.iter (add buffer) items
  | Table entries ->
      add_head buffer 5 (List.length entries);
      List.iter (fun (key, entry) -> add buffer (Text key); add buffer entry) entries

let encoded (value : t) : string =
  let buffer = Buffer.create 65536 in
  add buffer value;
  Buffer.contents buffer

let send (bytes : string) : unit = Printf.printf "%d\n%s%!" (String.length bytes) bytes

let receive () : string list =
  let count () = int_of_string (input_line stdin) in
  Array.to_list (Array.init (count ()) (fun _ -> really_input_string stdin (count ())))
