(* expect: safe *)
(* Code that passes the check of its depth never finds the stack too short, while no
   depth wraps around. *)
type instruction = Push of int | Add | Negate | Duplicate

exception Underflow

let rec fits depth = function
  | [] -> depth >= 1
  | Push _ :: rest -> fits (depth + 1) rest
  | Add :: rest -> depth >= 2 && fits (depth - 1) rest
  | Negate :: rest -> depth >= 1 && fits depth rest
  | Duplicate :: rest -> depth >= 1 && fits (depth + 1) rest

let step instruction stack =
  match instruction, stack with
  | Push n, _ -> n :: stack
  | Add, a :: b :: rest -> (a + b) :: rest
  | Negate, a :: rest -> -a :: rest
  | Duplicate, a :: rest -> a :: a :: rest
  | _ -> raise Underflow

let rec run stack = function
  | [] -> List.hd stack
  | instruction :: rest -> run (step instruction stack) rest

let main code = if fits 0 code then print_int (run [] code)
