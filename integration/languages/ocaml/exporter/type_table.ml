(* The types of one reply, each once and known by its position; and the declaration of each type
   constructor, as the compiler sees it from where it is named. *)
open Wire

module Nodes = Hashtbl.Make (struct
  type t = Types.type_expr

  let equal : t -> t -> bool = ( == )
  let hash : t -> int = Versions.identity
end)

(* An inline record has no name that a program could write, so it goes by its fields. *)
type head = Declared of int | Inline of Types.type_declaration * Types.label_declaration list

type t = {
  nodes : int option ref Nodes.t;  (** [None] while a type is being written, unless it is cyclic. *)
  shapes : (Wire.t, int) Hashtbl.t;
  types : (int, Wire.t ref) Hashtbl.t;
  declarations : (int, Wire.t ref) Hashtbl.t;
  mutable heads : head Path.Map.t;
  mutable unit_name : string;  (** Identifiers are unique only within a compiled unit. *)
  mutable restore : Env.t -> Env.t;  (** A compiled unit keeps only summaries of environments. *)
}

let create () : t =
  { nodes = Nodes.create 997; shapes = Hashtbl.create 997; types = Hashtbl.create 997;
    declarations = Hashtbl.create 97; heads = Path.Map.empty; unit_name = ""; restore = Fun.id }

let enter_compiled (table : t) (name : string) : unit =
  table.heads <- Path.Map.empty;
  table.unit_name <- name;
  table.restore <- Envaux.env_of_only_summary

let reserve (rows : (int, Wire.t ref) Hashtbl.t) : int =
  Hashtbl.add rows (Hashtbl.length rows) (ref Null);
  Hashtbl.length rows - 1

let contents (table : t) : (string * Wire.t) list =
  let all rows = List (List.init (Hashtbl.length rows) (fun i -> !(Hashtbl.find rows i))) in
  [ ("types", all table.types); ("declarations", all table.declarations) ]

(* They hold from one reply to the next, so that a call can name what a program has defined. *)
let numbers : (string * string, int) Hashtbl.t = Hashtbl.create 997

let ident (table : t) (id : Ident.t) : Wire.t =
  let key = (table.unit_name, Ident.unique_name id) in
  if Ident.global id then Text (Ident.name id)
  else (
    if not (Hashtbl.mem numbers key) then Hashtbl.add numbers key (Hashtbl.length numbers);
    Int (Hashtbl.find numbers key))

let rec path (table : t) (whole : Path.t) : Wire.t =
  match whole with
  | Pident id -> ident table id
  | Pdot (parent, name) -> List [ path table parent; Text name ]
  | Papply (code, argument) -> List [ path table code; path table argument; Null ]
  | _ -> Text (Path.name whole)

let shared (table : t) (shape : Wire.t) : int =
  match Hashtbl.find_opt table.shapes shape with
  | Some index -> index
  | None ->
      let index = reserve table.types in
      Hashtbl.find table.types index := shape;
      Hashtbl.add table.shapes shape index;
      index

(* With no shape, it is a variable. *)
let node (table : t) (ty : Types.type_expr) (shape_of : unit -> Wire.t option) : Wire.t =
  let ty = Versions.repr ty in
  let index_in slot =
    if !slot = None then slot := Some (reserve table.types);
    Option.get !slot
  in
  match Nodes.find_opt table.nodes ty with
  | Some slot -> Int (index_in slot)
  | None ->
      let slot = ref None in
      Nodes.add table.nodes ty slot;
      (match (shape_of (), !slot) with
      | Some shape, None -> slot := Some (shared table shape)
      | shape, _ ->
          let variable = List [ Text "variable"; Bool (Versions.level ty = Btype.generic_level) ] in
          Hashtbl.find table.types (index_in slot) := Option.value shape ~default:variable);
      Int (index_in slot)

let label (given : Asttypes.arg_label) : Wire.t =
  Text (match given with Nolabel -> "" | Labelled name -> "~" ^ name ^ ":" | Optional name -> "?" ^ name ^ ":")

let rec type_of (table : t) (env : Env.t) (ty : Types.type_expr) : Wire.t =
  match Versions.describe ty with
  | Tpoly (body, _) -> type_of table env body
  | description -> node table ty (fun () -> shape_of table env description)

and shape_of (table : t) (env : Env.t) (description : Types.type_desc) : Wire.t option =
  let inner = type_of table env in
  let shape form parts = Some (List (Text form :: parts)) in
  match description with
  | Tvar _ | Tunivar _ -> None
  | Tarrow (name, parameter, result, _) -> shape "arrow" [ list inner [ parameter; result ]; label name ]
  | Ttuple parts -> shape "tuple" [ list inner parts ]
  | Tconstr (name, arguments, _) -> (
      match head_of table env name with
      | Declared index -> shape "named" [ list inner arguments; Int index ]
      | Inline (declaration, fields) ->
          let instance field = Ctype.apply (table.restore env) declaration.type_params field arguments in
          Some (record (fun field -> inner (instance field)) fields))
  | Tvariant row ->
      let by_hash (a, _) (b, _) = compare (Btype.hash_variant a) (Btype.hash_variant b) in
      let tags = List.sort by_hash (Versions.tags row) in
      let rest = if Btype.static_row row then Null else node table (Versions.row_variable row) (fun () -> None) in
      shape "variant"
        [ list inner (List.filter_map snd tags);
          list (fun (tag, payload) -> List [ Text tag; Bool (Option.is_some payload) ]) tags;
          rest; Bool (Versions.is_closed row) ]
  | Tobject (fields, _) -> shape "opaque" [ list inner (List.map (fun (_, _, ty) -> ty) (fst (Ctype.flatten_fields fields))) ]
  | Tpackage (_, constraints) -> shape "opaque" [ list inner (List.map snd constraints) ]
  | _ -> shape "opaque" [ List [] ]

and record (convert : Types.type_expr -> Wire.t) (fields : Types.label_declaration list) : Wire.t =
  List
    [ Text "record"; list (fun (field : Types.label_declaration) -> convert field.ld_type) fields;
      list (fun (field : Types.label_declaration) -> List [ Text (Ident.name field.ld_id); Bool (field.ld_mutable = Mutable) ]) fields ]

and head_of (table : t) (env : Env.t) (name : Path.t) : head =
  match Path.Map.find_opt name table.heads with
  | Some head -> head
  | None -> (
      let env = table.restore env in
      let remember head = table.heads <- Path.Map.add name head table.heads; head in
      match Env.find_type name env with
      | { type_kind = Type_record (fields, (Record_inlined _ | Record_extension _)); _ } as declaration ->
          remember (Inline (declaration, fields))
      | declaration ->
          let index = reserve table.declarations in
          ignore (remember (Declared index));
          define table env index (Env.normalize_type_path None env name) (Some declaration);
          Declared index
      | exception Not_found ->
          let index = reserve table.declarations in
          define table env index name None;
          remember (Declared index))

and define (table : t) (env : Env.t) (index : int) (name : Path.t) (known : Types.type_declaration option) : unit =
  let inner = type_of table env in
  let constructor (own : Types.constructor_declaration) =
    let fields =
      match own.cd_args with
      | Cstr_tuple fields -> list inner fields
      | Cstr_record fields -> List [ Int (shared table (record inner fields)) ]
    in
    List [ Text (Ident.name own.cd_id); fields; option inner own.cd_res ]
  in
  let details =
    match known with
    | Some { type_is_newtype = true; _ } -> [ ("local", Bool true) ]
    | None when (match name with Pident _ -> true | _ -> false) -> [ ("local", Bool true) ]
    | None -> [ ("parameters", List []); ("open", Bool false) ]
    | Some declaration -> (
        [ ("parameters", list inner declaration.type_params); ("private", Bool (declaration.type_private = Private));
          ("open", Bool (declaration.type_kind == Type_open)) ]
        @
        match (declaration.type_manifest, declaration.type_kind) with
        | Some manifest, _ -> [ ("alias", inner manifest) ]
        | None, Type_record (fields, _) -> [ ("record", record inner fields) ]
        | None, Type_variant (constructors, _) -> [ ("constructors", list constructor constructors) ]
        | None, _ -> [])
  in
  Hashtbl.find table.declarations index := Table (("path", path table name) :: ("name", Text (Path.last name)) :: details)

(* Those of one [type] item, which its environment does not have yet. *)
let declare (table : t) (env : Env.t) (group : Typedtree.type_declaration list) : Wire.t =
  let announce (own : Typedtree.type_declaration) =
    let index = reserve table.declarations in
    table.heads <- Path.Map.add (Pident own.typ_id) (Declared index) table.heads;
    (index, own)
  in
  List.map announce group
  |> list (fun (index, (own : Typedtree.type_declaration)) ->
         define table env index (Pident own.typ_id) (Some own.typ_type);
         Int index)
