(* expect: safe *)
(* An evaluator reports a division by zero as a value, and a simplifier loses no division. *)
type expr = Number of int | Sum of expr * expr | Quotient of expr * expr

let rec eval = function
  | Number n -> Some n
  | Sum (a, b) -> (match eval a, eval b with Some x, Some y -> Some (x + y) | _ -> None)
  | Quotient (a, b) ->
    match eval a, eval b with
    | Some x, Some y when y <> 0 -> Some (x / y)
    | _ -> None

let rec divides = function Number _ -> false | Sum (a, b) -> divides a || divides b | Quotient _ -> true

let rec simplify = function
  | Sum (Number 0, e) -> simplify e
  | Sum (a, b) -> Sum (simplify a, simplify b)
  | Quotient (a, b) -> Quotient (simplify a, simplify b)
  | e -> e

let main e =
  assert (divides (simplify e) = divides e);
  match eval e with Some n -> Printf.printf "%d\n" n | None -> print_endline "undefined"
