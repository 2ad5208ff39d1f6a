(* expect: safe *)
(* An evaluator reports a division by zero as a value, and a simplifier makes no term larger. *)
type expr = Number of int | Sum of expr * expr | Quotient of expr * expr

let rec eval = function
  | Number n -> Some n
  | Sum (a, b) -> (match eval a, eval b with Some x, Some y -> Some (x + y) | _ -> None)
  | Quotient (a, b) ->
    match eval a, eval b with
    | Some x, Some y when y <> 0 -> Some (x / y)
    | _ -> None

let rec size = function Number _ -> 1 | Sum (a, b) | Quotient (a, b) -> 1 + size a + size b

let rec simplify = function
  | Sum (Number 0, e) -> simplify e
  | Sum (a, b) -> Sum (simplify a, simplify b)
  | Quotient (a, b) -> Quotient (simplify a, simplify b)
  | e -> e

let main e =
  assert (size (simplify e) <= size e);
  match eval e with Some n -> Printf.printf "%d\n" n | None -> print_endline "undefined"
