(* Answers Cinch's requests with typed trees, until its input ends. It decides nothing.

     sources NAME IMPLEMENTATION? INTERFACE? ...   each of the two is a path and a text, or empty twice
     compiled ROOT COUNT CMT...                    the first COUNT units, and what they import
     library UNIT                                  of the standard library
     call UNIT TEXT                                typed inside that unit, or outside all if it is empty

   The arguments are the limit on nesting, and then the folders of compiled interfaces. *)
open Wire

type source = { name : string; file : string; code : Parsetree.structure option; interface : Parsetree.signature option }

(* Where calls are typed, with the name under which the identifiers there are numbered. *)
let scopes : (string, string * Env.t Lazy.t) Hashtbl.t = Hashtbl.create 17

(* The one that an error is in, unless it says otherwise. *)
let current_file : string ref = ref ""

let initial_env (folders : string list) : Env.t =
  Clflags.include_dirs := !Clflags.include_dirs @ List.rev folders;
  Compmisc.init_path ();
  Compmisc.initial_env ()

let lexbuf_of (file : string) (text : string) : Lexing.lexbuf =
  let lexbuf = Lexing.from_string text in
  current_file := file;
  Location.init lexbuf file;
  Lexer.skip_hash_bang lexbuf;
  lexbuf

(* Each comes after those that it needs. *)
let in_order (name_of : 'a -> string) (needs : 'a -> string list) (all : 'a list) (wanted : 'a list) : 'a list =
  let seen = Hashtbl.create 17 in
  let rec visit before one =
    if Hashtbl.mem seen (name_of one) then before
    else (
      Hashtbl.add seen (name_of one) ();
      let needed = needs one in
      one :: List.fold_left visit before (List.filter (fun other -> List.mem (name_of other) needed) all))
  in
  List.rev (List.fold_left visit [] wanted)

let rec parsed (words : string list) : source list =
  let parse parser file text = if file = "" then None else Some (parser (lexbuf_of file text)) in
  match words with
  | name :: file :: text :: interface_file :: interface_text :: rest ->
      let interface = parse Parse.interface interface_file interface_text in
      let one = { name; file = (if file = "" then interface_file else file); code = parse Parse.implementation file text; interface } in
      one :: parsed rest
  | _ -> []

let modules_named_in (one : source) : string list =
  Depend.free_structure_names := Depend.String.Set.empty;
  Option.iter (Depend.add_implementation Depend.String.Map.empty) one.code;
  Option.iter (Depend.add_signature Depend.String.Map.empty) one.interface;
  Depend.String.Set.elements !Depend.free_structure_names

(* A unit is typed as a module of one structure, so nothing is written to any file. *)
let item_of (one : source) : Parsetree.structure_item =
  let open Ast_helper in
  let loc = Location.in_file one.file in
  let sealed body = Option.fold one.interface ~none:body ~some:(fun items -> Mod.constraint_ ~loc body (Mty.signature items)) in
  let binding body = Mb.mk (Location.mknoloc (Some one.name)) (sealed body) in
  match one.code with
  | Some items -> Str.module_ (binding (Mod.structure ~loc items))
  | None -> Str.rec_module [ binding (Mod.ident (Location.mknoloc (Longident.Lident one.name))) ]

let rec env_inside (value : Typedtree.module_expr) : Env.t =
  match value.mod_desc with
  | Tmod_structure body -> body.str_final_env
  | Tmod_constraint (body, _, _, _) -> env_inside body
  | _ -> value.mod_env

let unit_of (name : string) (file : string) (needs : string list) (details : (string * Wire.t) list) : Wire.t =
  Table ([ ("name", Text name); ("file", Text file); ("needs", list text needs) ] @ details)

let sources (table : Type_table.t) (words : string list) : Wire.t list =
  let all = parsed words in
  let export env one =
    current_file := one.file;
    let typed, after = Versions.type_structure env [ item_of one ] in
    let path, _ = Env.find_module_by_name (Lident one.name) after in
    let code =
      match typed.str_items with
      | [ { str_desc = Tstr_module own; _ } ] ->
          Hashtbl.add scopes one.name ("", lazy (env_inside own.mb_expr));
          Tree.module_expression table own.mb_expr
      | _ -> List [ Text "unknown" ]
    in
    let outside = if List.length all > 1 then after else Result.get_ok (Env.open_signature Fresh path after) in
    Hashtbl.replace scopes "" ("", lazy outside);
    let exports = Interface.exports table (fun _ -> false) after [] path in
    let details =
      [ ("ident", Type_table.path table path); ("module", code); ("exports", List exports); ("sealed", Bool (Option.is_some one.interface)) ]
    in
    (after, unit_of one.name one.file [] details)
  in
  snd (List.fold_left_map export (initial_env []) (in_order (fun one -> one.name) modules_named_in all all))

(* What dune puts before the names of the units in one library or executable, such as [Dune__exe__]. *)
let rec prefix_of (name : string) : string =
  if name = "" || String.ends_with ~suffix:"__" name then name else prefix_of (String.sub name 0 (String.length name - 1))

(* Dune links a unit for which another has only an alias, unless it has written that alias itself. *)
let imports (units : string list) (cmt : Cmt_format.cmt_infos) : string list =
  let aliased = ref [] in
  let module_expr iterator (value : Typedtree.module_expr) =
    (match value.mod_desc with Tmod_ident (_, name) -> aliased := List.hd (Longident.flatten name.txt) :: !aliased | _ -> ());
    Tast_iterator.default_iterator.module_expr iterator value
  in
  let iterator = { Tast_iterator.default_iterator with module_expr } in
  (match (cmt.cmt_annots, cmt.cmt_sourcefile) with
  | Implementation body, Some file when not (Filename.check_suffix file "-gen") -> iterator.structure iterator body
  | _ -> ());
  let is_sibling unit_name name = Filename.chop_suffix_opt ~suffix:name unit_name = Some (prefix_of cmt.cmt_modname) in
  let is_imported unit_name = Option.join (List.assoc_opt unit_name cmt.cmt_imports) <> None in
  List.filter (fun unit_name -> is_imported unit_name || List.exists (is_sibling unit_name) !aliased) units

let module_of_compiled (table : Type_table.t) (cmt : Cmt_format.cmt_infos) : Wire.t =
  current_file := Option.value cmt.cmt_sourcefile ~default:cmt.cmt_modname;
  match cmt.cmt_annots with
  | Implementation body ->
      Type_table.enter_compiled table cmt.cmt_modname;
      Tree.keeps_assertions := not (Array.mem "-noassert" cmt.cmt_args);
      Hashtbl.add scopes cmt.cmt_modname (cmt.cmt_modname, lazy (Envaux.env_of_only_summary body.str_final_env));
      List [ Text "structure"; Tree.structure table body ]
  | _ -> failwith (cmt.cmt_modname ^ " has not been compiled")

let compiled (table : Type_table.t) (count : int) (files : string list) : Wire.t list =
  let all = List.map Cmt_format.read_cmt files in
  (* What is typed from here on must be deeper than any scope in those, or their types would escape. *)
  while Ctype.create_scope () < 200_000 do () done;
  let name_of (cmt : Cmt_format.cmt_infos) = cmt.cmt_modname in
  let env = initial_env (List.sort_uniq compare (List.concat_map Versions.load_path all)) in
  let imports = imports (List.sort_uniq compare (List.map name_of all)) in
  let needed = in_order name_of imports all (List.filteri (fun i _ -> i < count) all) in
  let is_own name = List.exists (fun cmt -> name_of cmt = name) needed in
  let export cmt =
    let code = module_of_compiled table cmt in
    Type_table.enter_compiled table (name_of cmt ^ ".cmi");
    table.restore <- Fun.id;
    let exports = Interface.exports table is_own env [] (Pident (Ident.create_persistent (name_of cmt))) in
    unit_of (name_of cmt) !current_file (imports cmt) [ ("ident", Null); ("module", code); ("exports", List exports) ]
  in
  Hashtbl.replace scopes "" ("", lazy env);
  List.map export needed

let answer (table : Type_table.t) (request : string list) : (string * Wire.t) list =
  match request with
  | "sources" :: words -> [ ("units", List (sources table words)) ]
  | "compiled" :: root :: count :: files ->
      Sys.chdir root;
      [ ("units", List (compiled table (int_of_string count) files)) ]
  | [ "library"; name ] ->
      let file = Filename.concat Config.standard_library (String.uncapitalize_ascii name ^ ".cmt") in
      Compmisc.init_path ();
      [ ("module", module_of_compiled table (Cmt_format.read_cmt file)) ]
  | [ "call"; inside; text ] ->
      let unit_name, env = Hashtbl.find scopes inside in
      table.unit_name <- unit_name;
      Call.export table (Lazy.force env) (lexbuf_of "" text)
  | _ -> failwith "there is no such request"

let complaint (failure : exn) : Wire.t =
  let about (position : Lexing.position) message =
    Table [ ("error", Text message); ("file", Text position.pos_fname); ("unit", Text !current_file); ("offset", Int position.pos_cnum) ]
  in
  match (failure, Location.error_of_exn failure) with
  | _, Some (`Ok report) -> about report.main.loc.loc_start (Format.asprintf "%a" Location.print_report report)
  | Stack_overflow, _ -> about Lexing.dummy_pos "it nests too deeply for OCaml's compiler"
  | (Failure message | Sys_error message), _ -> about Lexing.dummy_pos message
  | _ -> about Lexing.dummy_pos ("OCaml's compiler has failed with " ^ Printexc.to_string failure)

(* Releases before 5.3 take Latin-1 letters in a name, and only give an alert. *)
let refuse_latin1 (loc : Location.t) (alert : Warnings.alert) : Location.report option =
  if String.starts_with ~prefix:"ISO-Latin1" alert.message then Location.raise_errorf ~loc "this OCaml takes only ASCII in a name" else None

let () =
  Gc.set { (Gc.get ()) with space_overhead = 400 };
  Tree.most_nesting := int_of_string Sys.argv.(1);
  Clflags.include_dirs := List.rev (List.tl (List.tl (Array.to_list Sys.argv)));
  Clflags.error_style := Some Short;
  Clflags.color := Some Never;
  Location.formatter_for_warnings := Format.make_formatter (fun _ _ _ -> ()) ignore;
  Location.alert_reporter := refuse_latin1;
  ignore (Warnings.parse_options false "-a");
  try
    while true do
      let request = receive () in
      let table = Type_table.create () in
      Tree.nesting := 0;
      Tree.keeps_assertions := true;
      send
        (try
           let reply = answer table request in
           encoded (Table (Type_table.contents table @ reply))
         with failure -> encoded (complaint failure))
    done
  with End_of_file -> ()
