(* expect: safe *)
(* Real: read_line never gives a newline. *)
let () = assert (not (String.contains (try read_line () with End_of_file -> "") '\n'))
