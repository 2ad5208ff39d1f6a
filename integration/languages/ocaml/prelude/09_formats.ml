(* A format is a function. It gets what is to be done at the end, then takes its arguments, and
   hands over a printer. That gets the destination and three ways to write: text; a directive of
   [Format], as it is written and as it most often comes out; and what a [%a] or a [%t] has given.
   Each gives a string, and so does the printer: all of those in a row. *)

module CamlinternalFormatBasics = struct
  type ('a, 'b, 'c, 'd, 'e, 'f) format6 =
    (('b -> (string -> string) -> (string -> string -> string) -> ('c -> string) -> string) -> 'f) -> 'a
end

let format_of_string format = format

let ( ^^ ) first second finish =
  first (fun before -> second (fun after -> finish (fun out text layout custom ->
    let start = before out text layout custom in
    start ^ after out text layout custom)))

module Printf = struct
  let printing write finish target format =
    let text s = write target s; "" in
    format (fun print -> let (_ : string) = print target text (fun written _ -> text written) (fun () -> "") in finish target)

  let kfprintf finish channel format = printing output_string finish channel format
  let kbprintf finish buffer format = printing Buffer.add_string finish buffer format
  let ksprintf finish format = format (fun print -> finish (print () Fun.id (fun written (_ : string) -> written) Fun.id))
  let ikfprintf finish target format = format (fun _ -> finish target)
  let fprintf channel format = kfprintf ignore channel format
  let printf format = fprintf stdout format
  let eprintf format = fprintf stderr format
  let bprintf buffer format = kbprintf ignore buffer format
  let sprintf format = ksprintf Fun.id format
  let ifprintf target format = ikfprintf ignore target format
end

(* Where the real one breaks a line is not known. On a channel a break is a space, and a string that
   has been laid out may be any. *)
module Format = struct
  type formatter = Standard | Errors | Into of string ref | Foreign of int

  let std_formatter = Standard
  let err_formatter = Errors

  let pp_print_string formatter text =
    match formatter with
    | Standard -> print_string text
    | Errors -> prerr_string text
    | Into whole -> whole := !whole ^ text
    | Foreign _ -> Unchecked.foreign ()

  let lay_out formatter text = match formatter with Into whole -> whole := Unchecked.unspecified () | _ -> pp_print_string formatter text
  let pp_print_int formatter n = pp_print_string formatter (string_of_int n)
  let pp_print_float formatter x = pp_print_string formatter (string_of_float x)
  let pp_print_bool formatter b = pp_print_string formatter (string_of_bool b)
  let pp_print_char formatter c = pp_print_string formatter (Unchecked.string_of_char c)
  let pp_print_newline formatter () = pp_print_string formatter "\n"
  let pp_print_flush formatter () = pp_print_string formatter ""
  let pp_force_newline formatter () = lay_out formatter "\n"
  let pp_print_space formatter () = lay_out formatter " "
  let pp_print_cut formatter () = lay_out formatter ""
  let pp_print_break formatter spaces (_ : int) = lay_out formatter (if spaces > 0 then " " else "")
  let pp_print_text = lay_out
  let pp_open_box formatter (_ : int) = lay_out formatter ""
  let pp_open_vbox = pp_open_box and pp_open_hvbox = pp_open_box and pp_open_hovbox = pp_open_box
  let pp_open_hbox = pp_print_cut and pp_close_box = pp_print_cut

  let pp_print_list separator print formatter items =
    let separate = match separator with Some separate -> separate | None -> pp_print_cut in
    let rec each = function [] -> () | x :: rest -> separate formatter (); print formatter x; each rest in
    match items with [] -> () | x :: rest -> print formatter x; each rest

  let pp_print_option none print formatter = function
    | Some x -> print formatter x
    | None -> (match none with Some print -> print formatter () | None -> ())

  let print_string text = pp_print_string Standard text
  let print_int n = pp_print_int Standard n
  let print_float x = pp_print_float Standard x
  let print_bool b = pp_print_bool Standard b
  let print_char c = pp_print_char Standard c
  let print_newline () = pp_print_newline Standard ()
  let print_flush () = pp_print_flush Standard ()
  let print_space () = pp_print_space Standard ()
  let print_cut () = pp_print_cut Standard ()
  let force_newline () = pp_force_newline Standard ()
  let open_box indent = pp_open_box Standard indent
  let open_vbox = open_box and open_hvbox = open_box and open_hovbox = open_box
  let open_hbox = print_cut and close_box = print_cut

  let is_exact = function "@." | "@?" | "@@" -> true | _ -> false

  let kfprintf finish formatter format =
    let text s = pp_print_string formatter s; "" in
    let directive written usual = if is_exact written then text usual else (lay_out formatter usual; "") in
    format (fun print -> let (_ : string) = print formatter text directive (fun () -> "") in finish formatter)

  let ksprintf finish format =
    format (fun print -> finish (print () Fun.id (fun written usual -> if is_exact written then usual else Unchecked.unspecified ()) Fun.id))

  let kasprintf finish format =
    format (fun print ->
        let whole = ref "" in
        kfprintf (fun _ -> finish !whole) (Into whole) (fun go -> go print))

  let ikfprintf = Printf.ikfprintf
  let ifprintf = Printf.ifprintf
  let fprintf formatter format = kfprintf ignore formatter format
  let printf format = fprintf Standard format
  let eprintf format = fprintf Errors format
  let sprintf format = ksprintf Fun.id format
  let asprintf format = kasprintf Fun.id format
end

