(* An expression to run after a program, with the values of its [@inputs] attribute. Those have no
   types until the run asks for them. *)
open Wire

let rec literal (code : Parsetree.expression) : Wire.t =
  let node form parts rest = List (Text form :: Null :: Tree.offset code.pexp_loc :: list literal parts :: rest) in
  let last (name : Longident.t Location.loc) = Text (Longident.last name.txt) in
  match code.pexp_desc with
  | Pexp_constant value -> (
      match Typecore.constant value with Ok value -> node "constant" [] [ Tree.constant value ] | Error _ -> node "unknown" [] [])
  | Pexp_ident name -> node "variable" [] [ Tree.written name.txt ]
  | Pexp_apply (head, arguments) -> node "apply" (head :: List.map snd arguments) []
  | Pexp_tuple parts -> node "tuple" parts []
  | Pexp_array parts -> node "array" parts []
  | Pexp_construct (name, payload) -> node "constructor" (Option.to_list payload) [ last name ]
  | Pexp_variant (tag, payload) -> node "constructor" (Option.to_list payload) [ Text ("`" ^ tag) ]
  | Pexp_record (fields, None) -> node "record" (List.map snd fields) [ list (fun (name, _) -> last name) fields ]
  | _ when String.starts_with ~prefix:"fun _ ->" (Pprintast.string_of_expression code) ->
      let body = ref [] in
      Ast_iterator.(default_iterator.expr { default_iterator with expr = (fun _ part -> body := [ part ]) } code);
      node "function" !body []
  | _ -> node "unknown" [] []

let inputs_in (code : Parsetree.expression) : Parsetree.expression list =
  let rec steps (code : Parsetree.expression) =
    match code.pexp_desc with Pexp_sequence (first, rest) -> first :: steps rest | _ -> [ code ]
  in
  let found = ref [] in
  let attribute _ (own : Parsetree.attribute) =
    match own.attr_payload with
    | PStr [ { pstr_desc = Pstr_eval (all, _); _ } ] when own.attr_name.txt = "inputs" -> found := !found @ steps all
    | _ -> ()
  in
  let iterator = { Ast_iterator.default_iterator with attribute } in
  iterator.expr iterator code;
  !found

(* To type it must not decide a weak type variable of the program for the calls after it. *)
let export (table : Type_table.t) (env : Env.t) (text : Lexing.lexbuf) : (string * Wire.t) list =
  match Parse.implementation text with
  | [ { pstr_desc = Pstr_eval (code, _); _ } ] ->
      let before = Btype.snapshot () in
      Fun.protect ~finally:(fun () -> Btype.backtrack before) (fun () ->
          let typed = Tree.expression table (Typecore.type_expression env code) in
          [ ("expression", typed); ("inputs", list literal (inputs_in code)) ])
  | _ -> Location.raise_errorf ~loc:(Location.curr text) "a call is one expression"
