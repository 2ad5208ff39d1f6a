(* expect: safe *)
(* A refused withdrawal is caught, and leaves the balance as it was. *)
type account = { owner : string; mutable balance : int; mutable refused : int }
type request = Deposit of int | Withdraw of int

exception Insufficient of int

let withdraw account amount =
  if amount > account.balance then raise (Insufficient (amount - account.balance));
  account.balance <- account.balance - amount

let handle account = function
  | Deposit amount when amount > 0 && amount <= max_int - account.balance ->
    account.balance <- account.balance + amount
  | Deposit _ -> ()
  | Withdraw amount when amount < 0 -> ()
  | Withdraw amount ->
    try withdraw account amount
    with Insufficient missing ->
      assert (missing > 0);
      account.refused <- account.refused + 1

let main requests =
  let account = { owner = "shop"; balance = 0; refused = 0 } in
  List.iter (handle account) requests;
  assert (account.balance >= 0);
  assert (account.refused <= List.length requests)
