(* The typed tree. An expression or a pattern is a list of its form, its type, its offset, and then
   its parts. *)
open Typedtree
open Wire

let most_nesting : int ref = ref max_int
let nesting : int ref = ref 0
let keeps_assertions : bool ref = ref true
let offset (location : Location.t) : Wire.t = Int (max 0 location.loc_start.pos_cnum)
let is_total (partial : partial) : Wire.t = Bool (partial = Total)
let written (name : Longident.t) : Wire.t = Text (Format.asprintf "%a" Pprintast.longident name)

let constant (value : Asttypes.constant) : Wire.t =
  let literal kind content = List [ Text kind; content ] in
  match value with
  | Const_int n -> literal "int" (Int n)
  | Const_char c -> literal "char" (Int (Char.code c))
  | Const_string (text, _, _) -> literal "string" (Text text)
  | Const_float text -> literal "float" (Text (Printf.sprintf "%h" (float_of_string text)))
  | Const_int32 n -> literal "boxed" (Text (Int32.to_string n))
  | Const_int64 n -> literal "boxed" (Text (Int64.to_string n))
  | Const_nativeint n -> literal "boxed" (Text (Nativeint.to_string n))

(* That of an extensible type has its path and the types of its fields too. *)
let constructor (table : Type_table.t) (env : Env.t) (own : Types.constructor_description) : Wire.t list =
  match own.cstr_tag with
  | Cstr_extension (path, _) ->
      [ Text own.cstr_name; Type_table.path table path; list (Type_table.type_of table env) own.cstr_args ]
  | _ -> [ Text own.cstr_name ]

(* The outermost expressions that [visit] comes to. *)
let expressions_in (visit : Tast_iterator.iterator -> unit) : expression list =
  let found = ref [] in
  visit { Tast_iterator.default_iterator with expr = (fun _ code -> found := code :: !found) };
  List.rev !found

let parts_of (code : expression) : expression list =
  expressions_in (fun iterator -> Tast_iterator.default_iterator.expr iterator code)

let rec pattern (table : Type_table.t) (own : pattern) : Wire.t =
  let node form parts rest =
    List (Text form :: Type_table.type_of table own.pat_env own.pat_type :: offset own.pat_loc :: list (pattern table) parts :: rest)
  in
  match (Versions.variable_of own, own.pat_desc) with
  | Some (id, inner), _ -> node "variable" (Option.to_list inner) [ Text (Ident.name id); Type_table.ident table id ]
  | _, Tpat_constant value -> node "constant" [] [ constant value ]
  | _, Tpat_tuple parts -> node "tuple" parts []
  | _, Tpat_construct (_, description, parts, _) -> node "constructor" parts (constructor table own.pat_env description)
  | _, Tpat_variant (tag, payload, _) -> node "constructor" (Option.to_list payload) [ Text ("`" ^ tag) ]
  | _, Tpat_record (fields, _) ->
      node "record" (List.map (fun (_, _, part) -> part) fields) [ list (fun (_, label, _) -> Text label.Types.lbl_name) fields ]
  | _, Tpat_array parts -> node "array" parts []
  | _, Tpat_lazy part -> node "lazy" [ part ] []
  | _, Tpat_or (left, right, _) -> node "either" [ left; right ] []
  | _ -> node "any" [] []

let variable (table : Type_table.t) (env : Env.t) (ty : Types.type_expr) (at : Wire.t) (name : Wire.t) (path : Path.t) : Wire.t =
  List [ Text "variable"; Type_table.type_of table env ty; at; List []; name; Type_table.path table path; Bool false ]

(* The identifiers that an [include] or an [open] brings in. *)
let bound (table : Type_table.t) (signature : Types.signature) : Wire.t =
  let entry kind id = Some (List [ Text kind; Type_table.ident table id; Text (Ident.name id) ]) in
  signature
  |> List.filter_map (function
       | Types.Sig_value (id, _, _) -> entry "value" id
       | Sig_type (id, _, _, _) -> entry "type" id
       | Sig_typext (id, _, _, _) -> entry "exception" id
       | Sig_module (id, _, _, _, _) -> entry "module" id
       | _ -> None)
  |> list Fun.id

let extension (table : Type_table.t) (own : extension_constructor) : Wire.t =
  let original = match own.ext_kind with Text_rebind (path, _) -> Type_table.path table path | _ -> Null in
  List [ Text "exception"; Type_table.ident table own.ext_id; Text own.ext_name.txt; original ]

(* In [a.(i)], the place of the function is the dot. *)
let placed (head : expression) (whole : expression) (arguments : ('a * expression option) list) : expression =
  match (head.exp_desc, arguments) with
  | Texp_ident _, (_, Some first) :: _ when head.exp_loc.loc_ghost && head.exp_loc.loc_start = whole.exp_loc.loc_start ->
      { head with exp_loc = { head.exp_loc with loc_start = first.exp_loc.loc_end } }
  | _ -> head

let is_false (code : expression) : bool =
  match code.exp_desc with Texp_construct (_, { cstr_name = "false"; _ }, _) -> true | _ -> false

let rec expression (table : Type_table.t) (code : expression) : Wire.t =
  incr nesting;
  if !nesting > !most_nesting then Location.raise_errorf ~loc:code.exp_loc "this is nested more than %d deep" !most_nesting;
  let form, parts, rest = contents table code in
  let made = List (Text form :: Type_table.type_of table code.exp_env code.exp_type :: offset code.exp_loc :: parts :: rest) in
  decr nesting;
  made

and contents (table : Type_table.t) (code : expression) : string * Wire.t * Wire.t list =
  let inner = expression table in
  let node form parts rest = (form, list inner parts, rest) in
  let unknown what raises = node "unknown" (parts_of code) [ Text what; Bool raises ] in
  let local items body = ("local", List [], [ List items; inner body ]) in
  match (code.exp_desc, Versions.match_of code, Versions.try_of code) with
  | _, Some (subject, cases, partial), _ ->
      let half side = List (List.filter_map (fun own -> Option.map (case table own) (side (split_pattern own.c_lhs))) cases) in
      node "match" [ subject ] [ half fst; half snd; is_total partial ]
  | _, _, Some (body, handlers) -> node "try" [ body ] [ List []; cases table handlers; Bool true ]
  | Texp_ident (path, name, { val_kind; _ }), _, _ ->
      node "variable" [] [ written name.txt; Type_table.path table path; Bool (match val_kind with Val_prim _ -> true | _ -> false) ]
  | Texp_constant value, _, _ -> node "constant" [] [ constant value ]
  | Texp_let (recursive, group, body), _, _ -> local [ bindings table recursive group ] body
  | Texp_function _, _, _ -> ("function", List [], lambda table (Versions.function_of code))
  | Texp_apply (head, arguments), _, _ ->
      let is_optional (label, _) = Bool (Btype.is_optional label) in
      ("apply", list (option inner) (Some (placed head code arguments) :: List.map snd arguments), [ list is_optional arguments ])
  | Texp_tuple parts, _, _ -> node "tuple" parts []
  | Texp_construct ({ txt = Ldot (Lident "CamlinternalFormatBasics", "Format"); _ }, _, [ _; { exp_desc = Texp_constant text; _ } ]), _, _ ->
      node "format" [] [ constant text ]
  | Texp_construct (_, description, parts), _, _ -> node "constructor" parts (constructor table code.exp_env description)
  | Texp_variant (tag, payload), _, _ -> node "constructor" (Option.to_list payload) [ Text ("`" ^ tag) ]
  | Texp_record { fields; extended_expression; _ }, _, _ ->
      let given = function label, Overridden (_, value) -> Some (Text label.Types.lbl_name, value) | _ -> None in
      let labels, values = List.split (List.filter_map given (Array.to_list fields)) in
      node "record" (values @ Option.to_list extended_expression) [ List labels ]
  | Texp_field (record, _, label), _, _ -> node "field" [ record ] [ Text label.lbl_name ]
  | Texp_setfield (record, _, label, value), _, _ -> node "set" [ record; value ] [ Text label.lbl_name ]
  | Texp_array parts, _, _ -> node "array" parts []
  | Texp_ifthenelse (test, yes, no), _, _ -> node "if" (test :: yes :: Option.to_list no) []
  | Texp_sequence _, _, _ ->
      let rec steps before rest =
        match rest.exp_desc with Texp_sequence (first, rest) -> steps (first :: before) rest | _ -> List.rev (rest :: before)
      in
      node "sequence" (steps [] code) []
  | Texp_while (test, body), _, _ -> node "while" [ test; body ] []
  | Texp_for (id, _, first, last, direction, body), _, _ ->
      ( "for", list inner [ first; last ],
        [ Text (if direction = Upto then "to" else "downto"); Text (Ident.name id); Type_table.ident table id; inner body ] )
  | Texp_assert _, _, _ ->
      if !keeps_assertions || List.for_all is_false (parts_of code) then node "assert" (parts_of code) [] else node "tuple" [] []
  | Texp_lazy body, _, _ -> node "lazy" [ body ] []
  | Texp_unreachable, _, _ -> node "unreachable" [] []
  | Texp_letop { let_; ands; body; partial; _ }, _, _ ->
      let operator own = variable table code.exp_env own.bop_op_type (offset own.bop_op_name.loc) (Text own.bop_op_name.txt) own.bop_op_path in
      node "letop" (List.map (fun own -> own.bop_exp) (let_ :: ands)) [ list operator (let_ :: ands); cases table [ body ]; is_total partial ]
  | Texp_letmodule (id, name, _, value, body), _, _ -> let item = binding table id name.txt value in local [ item ] body
  | Texp_letexception (own, body), _, _ -> local [ extension table own ] body
  | Texp_open (opened, body), _, _ -> let items = opening table opened in local items body
  | Texp_pack value, _, _ -> node "pack" [] [ module_expression table value ]
  | Texp_send _, _, _ -> unknown "a call of a method" true
  | Texp_new _, _, _ -> unknown "a new object of a class" true
  | (Texp_object _ | Texp_instvar _ | Texp_setinstvar _ | Texp_override _), _, _ -> unknown "an object" false
  | Texp_extension_constructor _, _, _ -> unknown "an extension constructor" false
  | _ -> unknown "a handler of effects" true

and case : 'k. Type_table.t -> 'k case -> pattern -> Wire.t =
 fun table own left ->
  let left = pattern table left in
  List [ left; option (expression table) own.c_guard; expression table own.c_rhs ]

and cases (table : Type_table.t) (all : value case list) : Wire.t = list (fun own -> case table own own.c_lhs) all

and lambda (table : Type_table.t) ((parameters, tail) : Versions.parameter list * Versions.tail) : Wire.t list =
  let parameter (own : Versions.parameter) =
    let ty = if Option.is_some own.default then Predef.type_option own.pattern.pat_type else own.pattern.pat_type in
    List
      [ pattern table own.pattern; Type_table.type_of table own.pattern.pat_env ty; option (expression table) own.default;
        is_total own.partial; Bool (Parmatch.inactive ~partial:own.partial own.pattern) ]
  in
  let parameters = list parameter parameters in
  match tail with
  | Body body -> [ parameters; expression table body ]
  | Cases (all, partial) -> [ parameters; cases table all; is_total partial ]

(* The compiler leaves an attribute as it is written, so it is typed here, where the body is. *)
and precondition (table : Type_table.t) (own : value_binding) : Wire.t =
  let is_one (attribute : attribute) = List.mem attribute.attr_name.txt [ "requires"; "cinch.requires" ] in
  let condition (attribute : attribute) =
    match attribute.attr_payload with
    | PStr [ { pstr_desc = Pstr_eval (condition, _); _ } ] -> condition
    | _ -> Location.raise_errorf ~loc:attribute.attr_loc "a precondition is an expression, as in [@@@@requires n > 0]"
  in
  let conjoined condition rest =
    Ast_helper.Exp.(ifthenelse condition rest (Some (construct (Location.mknoloc (Longident.Lident "false")) None)))
  in
  match (List.filter is_one own.vb_attributes, Versions.function_of own.vb_expr) with
  | [], _ -> Null
  | attribute :: _, ([], _) ->
      Location.raise_errorf ~loc:attribute.attr_loc "a precondition is for a function whose parameters have names"
  | attributes, (parameters, (Body body | Cases ({ c_rhs = body; _ } :: _, _))) ->
      let holds = Ast_helper.Exp.construct (Location.mknoloc (Longident.Lident "true")) None in
      let whole = List.fold_right conjoined (List.map condition attributes) holds in
      List (lambda table (parameters, Body (Typecore.type_expression (table.restore body.exp_env) whole)))
  | _ -> Null

and bindings (table : Type_table.t) (recursive : Asttypes.rec_flag) (group : value_binding list) : Wire.t =
  let one own =
    let value = expression table own.vb_expr in
    List [ pattern table own.vb_pat; value; Int (max 0 own.vb_loc.loc_end.pos_cnum); precondition table own ]
  in
  List [ Text "let"; Bool (recursive = Recursive); list one group ]

and binding (table : Type_table.t) (id : Ident.t option) (name : string option) (value : module_expr) : Wire.t =
  List [ Text "module"; option (Type_table.ident table) id; Text (Option.value name ~default:"_"); module_expression table value ]

and opening (table : Type_table.t) (opened : open_declaration) : Wire.t list =
  match opened.open_expr.mod_desc with
  | Tmod_ident _ -> []
  | _ -> [ List [ Text "open"; module_expression table opened.open_expr; bound table opened.open_bound_items ] ]

and module_expression (table : Type_table.t) (value : module_expr) : Wire.t =
  let inner = module_expression table in
  match value.mod_desc with
  | Tmod_ident (path, _) -> List [ Text "path"; Type_table.path table path ]
  | Tmod_structure body -> List [ Text "structure"; structure table body ]
  | Tmod_functor (Named (id, _, _), body) -> List [ Text "functor"; option (Type_table.ident table) id; inner body ]
  | Tmod_functor (Unit, body) -> List [ Text "functor"; Null; inner body ]
  | Tmod_constraint (body, _, _, _) -> inner body
  | Tmod_unpack (packed, _) -> List [ Text "unpack"; expression table packed ]
  | _ ->
      (* An application. From OCaml 5.1 on, one to [()] has no argument. *)
      let parts = ref [] in
      let iterator = { Tast_iterator.default_iterator with module_expr = (fun _ part -> parts := part :: !parts) } in
      Tast_iterator.default_iterator.module_expr iterator value;
      List [ Text "apply"; list inner (List.rev !parts); offset value.mod_loc ]

and item (table : Type_table.t) (own : structure_item) : Wire.t list =
  let of_module (own : module_binding) = binding table own.mb_id own.mb_name.txt own.mb_expr in
  match own.str_desc with
  | Tstr_eval (code, _) -> [ List [ Text "effect"; expression table code ] ]
  | Tstr_value (recursive, group) -> [ bindings table recursive group ]
  | Tstr_primitive { val_id; val_val = { val_kind = Val_prim primitive; val_type; _ }; val_loc; _ } ->
      [ List
          [ Text "external"; Type_table.ident table val_id; Text (Ident.name val_id); Type_table.type_of table own.str_env val_type;
            offset val_loc; Text primitive.prim_name; Int primitive.prim_arity ] ]
  | Tstr_type (_, group) -> [ List [ Text "types"; Type_table.declare table own.str_env group ] ]
  | Tstr_typext { tyext_constructors; _ } -> List.map (extension table) tyext_constructors
  | Tstr_exception { tyexn_constructor; _ } -> [ extension table tyexn_constructor ]
  | Tstr_module one -> [ of_module one ]
  | Tstr_recmodule group -> [ List [ Text "recursive"; list of_module group ] ]
  | Tstr_open opened -> opening table opened
  | Tstr_include { incl_mod; incl_type; _ } -> [ List [ Text "include"; module_expression table incl_mod; bound table incl_type ] ]
  | Tstr_class _ ->
      let parts = expressions_in (fun iterator -> Tast_iterator.default_iterator.structure_item iterator own) in
      [ List [ Text "class"; list (expression table) parts; offset own.str_loc ] ]
  | Tstr_attribute { attr_name; attr_payload = PStr [ { pstr_desc = Pstr_eval ({ pexp_desc = Pexp_construct (name, None); _ }, _); _ } ]; _ } ->
      [ List [ Text "attribute"; Text attr_name.txt; written name.txt ] ]
  | _ -> []

and structure (table : Type_table.t) (body : structure) : Wire.t = List (List.concat_map (item table) body.str_items)
