(* expect: unsafe *)
(* A word at the end runs off it. *)
type token = Number of string | Word of string | Other of char

let is_digit = function '0' .. '9' -> true | _ -> false
let is_letter = function 'a' .. 'z' | 'A' .. 'Z' -> true | _ -> false

let tokens text =
  let position = ref 0 in
  let take_while test =
    let start = !position in
    while test text.[!position] do
      incr position
    done;
    String.sub text start (!position - start) in
  let found = ref [] in
  while !position < String.length text do
    match text.[!position] with
    | ' ' -> incr position
    | c when is_digit c -> found := Number (take_while is_digit) :: !found
    | c when is_letter c -> found := Word (take_while is_letter) :: !found
    | c -> found := Other c :: !found; incr position
  done;
  List.rev !found

let main text = print_int (List.length (tokens text))
