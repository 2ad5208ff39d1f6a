module String = struct
  [@@@completed_by Stdlib__String]

  open Unchecked

  external length : string -> int = "%length"
  let get s i = if i < 0 || i >= length s then raise (Invalid_argument "index out of bounds") else char_at s i
  let unsafe_get s i = if i < 0 || i >= length s then undefined () else char_at s i

  let sub s first n =
    if first < 0 || n < 0 || first + n > length s then invalid_arg "String.sub / Bytes.sub"
    else of_size n (substring s first n)

  let tabulate n f =
    let rec from i text = if i >= n then text else from (i + 1) (text ^ string_of_char (f i)) in
    of_size n (from 0 "")

  let init n f = if n < 0 || passes (n > 144115188075855863) then invalid_arg "Bytes.create" else tabulate n f
  let make n c = init n (fun _ -> c)
  let map f s = tabulate (length s) (fun i -> f (char_at s i))
  let uppercase_ascii s = map Char.uppercase_ascii s
  let lowercase_ascii s = map Char.lowercase_ascii s
  let iter (f : char -> unit) s = for i = 0 to length s - 1 do f (char_at s i) done
  let iteri (f : int -> char -> unit) s = for i = 0 to length s - 1 do f i (char_at s i) done

  let fold_left f start s =
    let rec from i total = if i >= length s then total else from (i + 1) (f total (char_at s i)) in
    from 0 start

  let exists test s =
    let rec from i = i < length s && (test (char_at s i) || from (i + 1)) in
    from 0

  let for_all test s = not (exists (fun c -> not (test c)) s)

  (* The length, if there is none. *)
  let rec next s c i = if i >= length s || char_at s i = c then i else next s c (i + 1)

  let index_opt s c = let i = next s c 0 in if i < length s then Some i else None
  let index s c = let i = next s c 0 in if i < length s then i else raise Not_found
  let contains s c = next s c 0 < length s

  let split_on_char c s =
    let piece first last = of_size (last - first) (substring s first (last - first)) in
    let rec after last = if last >= length s then [] else let stop = next s c (last + 1) in piece (last + 1) stop :: after stop in
    let stop = next s c 0 in
    piece 0 stop :: after stop

  let starts_with prefix s = length prefix <= length s && substring s 0 (length prefix) = prefix
  let ends_with suffix s = length suffix <= length s && substring s (length s - length suffix) (length suffix) = suffix

  let trim s =
    let is_blank i = match char_at s i with ' ' | '\012' | '\n' | '\r' | '\t' -> true | _ -> false in
    let rec first i = if i < length s && is_blank i then first (i + 1) else i in
    let start = first 0 in
    let rec last i = if i > start && is_blank (i - 1) then last (i - 1) else i in
    let n = last (length s) - start in
    of_size n (substring s start n)

  let escaped = escaped
  let cat = ( ^ )

  let rec concat separator = function
    | [] -> ""
    | [last] -> last
    | first :: rest -> first ^ separator ^ concat separator rest

  let equal (a : string) b = a = b
  let compare (a : string) b = compare a b
end

module StringLabels = String

type bytes = { chars : char array }

module Bytes = struct
  [@@@completed_by Stdlib__Bytes]

  open Unchecked

  (* In a run, a byte that has not been written has a code that no character has. *)
  let unwritten () = versions (char_of_code 256) (unspecified ())
  let written c = versions (if code_of_char c > 255 then unspecified () else c) c
  let length b = Array.length b.chars
  let get b i = written (Array.get b.chars i)
  let set b i c = Array.set b.chars i c
  let unsafe_get b i = written (Array.unsafe_get b.chars i)
  let unsafe_set b i c = Array.unsafe_set b.chars i c
  let is_too_long n = n < 0 || passes (n > 144115188075855863)
  let make n c = if is_too_long n then invalid_arg "Bytes.create" else { chars = fill n c }
  let init n f = if is_too_long n then invalid_arg "Bytes.create" else { chars = Array.tabulate n f }
  let create n = init n (fun _ -> unwritten ())
  let of_string s = { chars = Array.tabulate (size s) (char_at s) }
  let to_string b = of_size (length b) (versions (string_of_chars (Array.map written b.chars)) (unspecified ()))
  let unsafe_of_string = of_string
  let unsafe_to_string = to_string
  let copy b = { chars = Array.copy b.chars }
  let equal a b = to_string a = to_string b
  let compare a b = compare (to_string a) (to_string b)
  let is_outside first n whole = first < 0 || n < 0 || first + n > whole

  let sub b first n =
    if is_outside first n (length b) then invalid_arg "String.sub / Bytes.sub"
    else { chars = Array.tabulate n (fun i -> read b.chars (first + i)) }

  let sub_string b first n = to_string (sub b first n)

  let fill b first n c =
    if is_outside first n (length b) then invalid_arg "String.fill / Bytes.fill"
    else for i = first to first + n - 1 do write b.chars i c done

  let blit source first target start n =
    if is_outside first n (length source) || is_outside start n (length target) then invalid_arg "Bytes.blit"
    else Array.blit source.chars first target.chars start n

  let blit_string source first target start n =
    if is_outside first n (size source) || is_outside start n (length target) then invalid_arg "String.blit / Bytes.blit_string"
    else for i = 0 to n - 1 do write target.chars (start + i) (char_at source (first + i)) done
end

module BytesLabels = Bytes

module StdLabels = struct
  module Array = Array
  module Bytes = Bytes
  module List = List
  module String = String
end

