(* What a client can name in a module, with the types that the client sees. *)
open Wire

(* [is_own] says which compiled units belong to the program. An alias of any other is left out. *)
let rec exports (table : Type_table.t) (is_own : string -> bool) (env : Env.t) (names : string list) (path : Path.t) : Wire.t list =
  let qualified name = list text (List.rev (name :: names)) in
  let member (item : Types.signature_item) =
    let name = Ident.name (Types.signature_item_id item) in
    let inside = Path.Pdot (path, name) in
    match item with
    | Sig_value (_, _, Exported) ->
        let variable = Tree.variable table env (Env.find_value inside env).val_type (Int 0) (Text name) inside in
        [ List [ Text "value"; qualified name; variable ] ]
    | Sig_typext (_, _, _, Exported) ->
        (* A constructor is found only by a name, so the module gets one. *)
        let env = Env.add_module (Ident.create_local "Exporting") Mp_absent (Mty_alias path) env in
        let own = Env.find_constructor_by_name (Ldot (Lident "Exporting", name)) env in
        let fields =
          match own.cstr_inlined with
          | Some { type_kind = Type_record (labels, _); _ } -> List.map (fun label -> label.Types.ld_type) labels
          | _ -> own.cstr_args
        in
        [ List [ Text "exception"; list (Type_table.type_of table env) fields ] ]
    | Sig_class _ -> [ List [ Text "class" ] ]
    | Sig_module (_, _, _, _, Exported) -> exports table is_own env (name :: names) inside
    | _ -> []
  in
  let is_foreign id = Ident.global id && not (is_own (Ident.name id)) in
  match Mtype.scrape env (Env.find_module path env).md_type with
  | Mty_alias other -> if List.exists is_foreign (Path.heads other) then [] else exports table is_own env names other
  | Mty_signature items -> List.concat_map member items
  | Mty_functor (parameter, body) ->
      let argument, name, given, env =
        match parameter with
        | Named (Some id, signature) ->
            let env = Env.add_module id Mp_present signature env in
            (Type_table.ident table id, Ident.name id, exports table is_own env [] (Pident id), env)
        | _ -> (Null, "_", [], env)
      in
      let result = Ident.create_scoped ~scope:Ident.lowest_scope "Result" in
      let inside = exports table is_own (Env.add_module result Mp_present body env) names (Pident result) in
      [ List [ Text "functor"; Type_table.path table path; argument; Type_table.ident table result; List inside; List given; Text name ] ]
  | Mty_ident _ | (exception Not_found) -> []
