(* Input and output. What is read is unknown, and only what goes to [stdout] is shown. *)

type in_channel = Stdin | Read of int
type out_channel = Stdout | Stderr | Written of int

let stdin = Stdin
let stdout = Stdout
let stderr = Stderr
external print_string : string -> unit = "%print"
let output_string channel text = print_string (match channel with Stdout -> text | _ -> "")
let print_endline text = print_string text; print_string "\n"
let print_newline () = print_string "\n"
let print_char c = print_string (Unchecked.string_of_char c)
let print_int n = print_string (string_of_int n)
let print_float x = print_string (string_of_float x)
let flush (_ : out_channel) = print_string ""
let flush_all () = flush stdout
let output_char channel c = output_string channel (Unchecked.string_of_char c)
let output_byte channel n = output_char channel (Unchecked.char_of_code (n land 255))
let output_bytes channel b = output_string channel (Bytes.to_string b)
let print_bytes = output_bytes stdout

let output_substring channel text first n =
  if Bytes.is_outside first n (String.length text) then invalid_arg "output_substring"
  else output_string channel (String.sub text first n)

let output channel b first n =
  if Bytes.is_outside first n (Bytes.length b) then invalid_arg "output" else output_string channel (Bytes.sub_string b first n)

let prerr_string (_ : string) = flush stderr
let prerr_endline (_ : string) = flush stderr
let prerr_char (_ : char) = flush stderr
let prerr_int (_ : int) = flush stderr
let prerr_float (_ : float) = flush stderr
let prerr_newline () = flush stderr

(* What the system answers, unless it refuses. *)
let asking name = Unchecked.reading (Sys_error name) (Sys_error name)

let open_out name = let () = asking name in Written 0
let open_out_bin = open_out
let close_out = flush
let close_out_noerr (_ : out_channel) = ()
let open_in name = let () = asking name in Read 0
let open_in_bin = open_in
let close_in (_ : in_channel) = ()
let close_in_noerr = close_in
let in_channel_length (_ : in_channel) = let () = asking "lseek" in Unchecked.between 0 0xFFFFFFFFFFFF
let input_char (_ : in_channel) : char = Unchecked.reading End_of_file End_of_file
let input_byte channel = int_of_char (input_char channel)

let input_line (_ : in_channel) =
  let line = Unchecked.reading End_of_file End_of_file in
  if Unchecked.is_line line then line else Unchecked.halt ()

let really_input_string channel n = String.init n (fun _ -> input_char channel)

let really_input channel b first n =
  if Bytes.is_outside first n (Bytes.length b) then invalid_arg "really_input"
  else for i = first to Unchecked.(first + n - 1) do Unchecked.write b.chars i (input_char channel) done

let input (_ : in_channel) b first n =
  if Bytes.is_outside first n (Bytes.length b) then invalid_arg "input"
  else
    let got = Unchecked.between 0 n in
    for i = first to Unchecked.(first + got - 1) do Unchecked.write b.chars i (asking "input") done;
    got

let read_line () = input_line stdin
let read_int () : int = Unchecked.reading End_of_file (Failure "int_of_string")
let read_int_opt () : int option = Unchecked.reading End_of_file End_of_file
let read_float () : float = Unchecked.reading End_of_file (Failure "float_of_string")
let read_float_opt () : float option = Unchecked.reading End_of_file End_of_file

module In_channel = struct
  let stdin = stdin and open_text = open_in and open_bin = open_in and close = close_in
  let with_open_text name use = use (open_in name)
  let with_open_bin = with_open_text
  let input_all (_ : in_channel) : string = asking "input"
  let input_char (_ : in_channel) : char option = asking "input"
  let input_line (_ : in_channel) = match asking "input" with Some line when not (Unchecked.is_line line) -> Unchecked.halt () | line -> line
end

module Out_channel = struct
  let stdout = stdout and stderr = stderr and open_text = open_out and open_bin = open_out and close = close_out
  let flush = flush and output_string = output_string and output_char = output_char
  let with_open_text name use = use (open_out name)
  let with_open_bin = with_open_text
end

module Sys = struct
  open Unchecked

  let argv = let given : string array = unknown () in if Array.length given = 0 then [| "program" |] else given
  let executable_name : string = unknown ()
  let getenv_opt (_ : string) : string option = unknown ()
  let getenv name = match getenv_opt name with Some value -> value | None -> raise Not_found
  let file_exists (_ : string) : bool = unknown ()
  let is_directory name : bool = asking name
  let readdir name : string array = asking name
  let remove name : unit = asking name
  let rename name (_ : string) : unit = asking name
  let chdir name : unit = asking name
  let getcwd () : string = asking "getcwd"
  let command (_ : string) = between 0 255
  let time () = let seconds : float = unknown () in if seconds >= 0. then seconds else 0.
  let opaque_identity x = x
  let word_size = 64 and int_size = 63 and big_endian = false
  let max_array_length = 18014398509481983 and max_floatarray_length = 18014398509481983
  let max_string_length = 144115188075855863
  let os_type = "Unix" and unix = true and win32 = false and cygwin = false
end

module Printexc = struct
  let to_string (_ : exn) : string = (try Unchecked.foreign () with _ -> ()); Unchecked.unspecified ()
  let get_backtrace () : string = Unchecked.unspecified ()
  let print_backtrace = flush
  let record_backtrace (_ : bool) = ()
  let register_printer (printer : exn -> string option) = Unchecked.expose printer
end

module Random = struct
  let init (_ : int) = ()
  let self_init () = ()
  let bits () = Unchecked.between 0 0x3FFFFFFF
  let bool () : bool = Unchecked.unknown ()
  let int bound = if bound <= 0 || bound > 0x3FFFFFFF then invalid_arg "Random.int" else Unchecked.(between 0 (bound - 1))

  let full_int bound = if bound <= 0 then invalid_arg "Random.full_int" else Unchecked.(between 0 (bound - 1))

  let float bound =
    let x : float = Unchecked.unknown () in
    if 0. <= x && x <= bound || bound <= x && x <= 0. then x
    else if bound = bound then 0. else bound
end

