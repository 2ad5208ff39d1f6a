(* What differs between releases of the compiler's library. A section starts with the releases that
   it is for, and Cinch leaves out the others before it compiles this. *)
open Typedtree

type parameter = { pattern : pattern; partial : partial; default : expression option }

(* What follows the parameters of a function. *)
type tail = Body of expression | Cases of value case list * partial

(* OCaml 4.13 to 4.13 *)
let repr : Types.type_expr -> Types.type_expr = Btype.repr
let describe (ty : Types.type_expr) : Types.type_desc = (repr ty).desc
let identity (ty : Types.type_expr) : int = (repr ty).id
let level (ty : Types.type_expr) : int = (repr ty).level
let row_variable : Types.row_desc -> Types.type_expr = Btype.row_more
let is_closed (row : Types.row_desc) : bool = (Btype.row_repr row).row_closed

let tags (row : Types.row_desc) : (string * Types.type_expr option) list =
  (Btype.row_repr row).row_fields
  |> List.filter_map (fun (tag, field) ->
         match Btype.row_field_repr field with
         | Types.Rpresent payload -> Some (tag, payload)
         | Reither (_, payloads, _, _) -> Some (tag, List.nth_opt payloads 0)
         | Rabsent -> None)

let type_structure (env : Env.t) (items : Parsetree.structure) : structure * Env.t =
  let typed, _, _, after = Typemod.type_structure env items in
  (typed, after)

(* OCaml 4.14 to 5.3 *)
let repr (ty : Types.type_expr) : Types.type_expr = Types.Transient_expr.(type_expr (repr ty))
let describe : Types.type_expr -> Types.type_desc = Types.get_desc
let identity : Types.type_expr -> int = Types.get_id
let level : Types.type_expr -> int = Types.get_level
let row_variable : Types.row_desc -> Types.type_expr = Types.row_more
let is_closed : Types.row_desc -> bool = Types.row_closed

let tags (row : Types.row_desc) : (string * Types.type_expr option) list =
  Types.row_fields row
  |> List.filter_map (fun (tag, field) ->
         match Types.row_field_repr field with
         | Types.Rpresent payload -> Some (tag, payload)
         | Reither (_, payloads, _) -> Some (tag, List.nth_opt payloads 0)
         | Rabsent -> None)

let type_structure (env : Env.t) (items : Parsetree.structure) : structure * Env.t =
  let typed, _, _, _, after = Typemod.type_structure env items in
  (typed, after)

(* OCaml 4.13 to 5.1 *)
let load_path (cmt : Cmt_format.cmt_infos) : string list = cmt.cmt_loadpath

let variable_of (pattern : pattern) : (Ident.t * pattern option) option =
  match pattern.pat_desc with
  | Tpat_var (id, _) -> Some (id, None)
  | Tpat_alias (inner, id, _) -> Some (id, Some inner)
  | _ -> None

(* Here a function has one parameter, and a default is a marked [let] of a [match]. *)
let rec function_of (code : expression) : parameter list * tail =
  let is_default (attribute : attribute) = attribute.attr_name.txt = "#default" in
  let before parameter rest =
    let parameters, tail = function_of rest in
    (parameter :: parameters, tail)
  in
  match code.exp_desc with
  | Texp_function { cases = [ { c_lhs; c_guard = None; c_rhs } ] as cases; partial; _ } -> (
      match c_rhs.exp_desc with
      | Texp_let (_, [ { vb_pat; vb_expr = { exp_desc = Texp_match (_, [ _; absent ], _); _ }; _ } ], rest)
        when List.exists is_default c_rhs.exp_attributes ->
          before { pattern = vb_pat; partial = Partial; default = Some absent.c_rhs } rest
      | _ when Parmatch.inactive ~partial c_lhs -> before { pattern = c_lhs; partial; default = None } c_rhs
      | _ -> ([], Cases (cases, partial)))
  | Texp_function { cases; partial; _ } -> ([], Cases (cases, partial))
  | _ -> ([], Body code)

(* OCaml 5.2 to 5.3 *)
let load_path (cmt : Cmt_format.cmt_infos) : string list = cmt.cmt_loadpath.visible @ cmt.cmt_loadpath.hidden

let variable_of (pattern : pattern) : (Ident.t * pattern option) option =
  match pattern.pat_desc with
  | Tpat_var (id, _, _) -> Some (id, None)
  | Tpat_alias (inner, id, _, _) -> Some (id, Some inner)
  | _ -> None

let function_of (code : expression) : parameter list * tail =
  let parameter_of (given : function_param) =
    match given.fp_kind with
    | Tparam_pat pattern -> { pattern; partial = given.fp_partial; default = None }
    | Tparam_optional_default (pattern, default) -> { pattern; partial = given.fp_partial; default = Some default }
  in
  match code.exp_desc with
  | Texp_function (parameters, Tfunction_body body) -> (List.map parameter_of parameters, Body body)
  | Texp_function (parameters, Tfunction_cases { cases; partial; _ }) ->
      (List.map parameter_of parameters, Cases (cases, partial))
  | _ -> ([], Body code)

(* OCaml 4.13 to 5.2 *)
let match_of (code : expression) : (expression * computation case list * partial) option =
  match code.exp_desc with Texp_match (subject, cases, partial) -> Some (subject, cases, partial) | _ -> None

let try_of (code : expression) : (expression * value case list) option =
  match code.exp_desc with Texp_try (body, handlers) -> Some (body, handlers) | _ -> None

(* OCaml 5.3 to 5.3 *)
(* Neither takes a handler of effects. *)
let match_of (code : expression) : (expression * computation case list * partial) option =
  match code.exp_desc with Texp_match (subject, cases, [], partial) -> Some (subject, cases, partial) | _ -> None

let try_of (code : expression) : (expression * value case list) option =
  match code.exp_desc with Texp_try (body, handlers, []) -> Some (body, handlers) | _ -> None
