// Each part of the language, in a program that is safe and in a twin that is not. The witness of
// the twin must fail in the real OCaml.
#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <regex>

#include "tests/support/sandbox.h"

namespace cinch {
namespace {

using testing::AllOf;
using testing::HasSubstr;

struct OcamlTwins {
  const char* name;
  /// It has `<<safe|buggy>>` where the two differ.
  const char* text;
};

const std::vector<OcamlTwins> kOcamlTwins{
    {"Labels", R"(let clamp ?(low = 0) ~high n = max low (min high n)
      let cap = clamp ~high:9
      let main ?low ~n () = assert (cap <<|?low>> n <= 9))"},
    {"ArgumentsThatAreLeftOut", R"(let minus ~a ~b = a - b
      let main n = let less = minus ~b:1 in assert (less ~a:n <<<|>>> n))"},
    {"OptionalArgumentsBeforeAGapWait", R"(let count = ref 0
      let f ?(a = 0) = incr count; fun ~b ~c -> a + b + c
      let main () = let g = f ~a:1 ~c:2 in ignore (g ~b:1 + g ~b:2); assert (!count = <<2|1>>))"},
    {"ASignatureMakesOrStrict",
     R"(module B <<|: sig val ( || ) : bool -> bool -> bool end>> = struct external ( || ) : bool -> bool -> bool = "%sequor" end
      let main n = B.(n = 0 || 10 / n > 0))"},
    {"AnAliasHasAMoreGeneralType", R"(let bind r k = match r with Ok v -> k v | Error _ as e -> e
      let prop_kept (e : int) = bind (Error e) (fun () -> Ok "") = Error <<e|0>>)"},
    {"ALibraryDoesNotPassOnAFailure",
     R"(let first l = try List.hd (<<0 :: l|l>>) with e -> raise e)"},
    {"ALazyComparisonReadsOnce",
     R"(let main () = let a = ref 0 and b = ref 0 in let same = lazy (a = b) in
      ignore (Lazy.force same); incr a; assert (<<|not @@>> Lazy.force same))"},
    {"Functors", R"(module Twice (X : sig val f : int -> int end) = struct let f n = X.f (X.f n) end
      module Up = Twice (struct let f n = n + 1 end)
      module More = Twice (Up)
      let main n = assert (More.f n = n + <<4|2>>))"},
    {"EachApplicationHasItsOwnState",
     R"(module Counter () = struct let n = ref 0 let up () = incr n end
      module A = Counter () module B = <<Counter ()|A>>
      let main () = A.up (); assert (!B.n = 0))"},
    {"Laziness", R"(let main (n : int) = let count = ref 0 in
      let value = lazy (incr count; n) in
      <<|ignore (Lazy.force value); count := 0;>>
      match value with lazy a -> assert (a = Lazy.force value && !count = 1))"},
    {"PolymorphicVariants", R"(type small = [ `A | `B of int ]
      let size = function #small as s -> (match s with `A -> 0 | `B n -> abs n) | `C -> 1
      let main (s : small) = assert (size (s :> [ small | `C ]) <<>=|>>> 0))"},
    {"AnOpenVariantHasOtherTags", R"(let main = function `A -> () | _ -> assert <<true|false>>)"},
    {"InlineRecords", R"(type t = Box of { mutable side : int } | Dot
      let main = function Dot -> () | Box r as b -> r.side <- 2; (match b with Box { side } -> assert (side = <<2|3>>) | Dot -> ()))"},
    {"Gadts",
     R"(type _ e = Int : int -> int e | Less : int e * int e -> bool e | If : bool e * 'a e * 'a e -> 'a e
      let rec eval : type a. a e -> a = function
        | Int n -> n | Less (a, b) -> eval a < eval b | If (c, a, b) -> if eval c then eval a else eval b
      let main a b = assert (eval (If (Less (Int a, Int b), Int a, Int b)) <<<=|>=>> a))"},
    {"BindingOperators", R"(let ( let* ) = Result.bind
      let ( and* ) a b = match a, b with Ok x, Ok y -> Ok (x, y) | Error e, _ | _, Error e -> Error e
      let positive n = if n > 0 then Ok n else Error "no"
      let main a b = ignore (let* x = positive a and* y = <<positive|Ok>> b in Ok (x / y)))"},
    {"ALocalExceptionIsNewEachTime",
     R"(let attempt work = let exception Stop in try work (fun () -> raise Stop) with Stop -> 0
      let main () = assert (attempt (fun outer -> 1 + attempt (fun inner -> <<outer|inner>> ())) = 0))"},
    {"ExtensibleTypes", R"(type t = .. type t += A of int type t += B = A
      let main n = match B n with A m -> assert (m <<=|<>>> n) | _ -> assert false)"},
    {"ManyAlternatives", R"(type t = A | B | C of int | D
      let main t = match t with A | B | C <<1|1234567>> | D -> assert (t <> C 1234567) | C _ -> ())"},
    {"PolymorphicFields", R"(type t = { first : 'a. 'a list -> 'a }
      let main (n : int) = assert (n <<=|<>>> { first = List.hd }.first [ n ]))"},
    {"Maps", R"(module M = Map.Make (String)
      let main k (v : int) m = assert (M.find_opt k (M.add <<k|"k">> v m) = Some v))"},
    {"Sets", R"(module S = Set.Make (Int)
      let main x y = assert (S.mem x (S.add y (S.<<singleton x|empty>>))))"},
    {"AnOrderOfItsOwnGetsTheRealSet",
     R"(module S = Set.Make (struct type t = int let compare a b = compare (a / 2) (b / 2) end)
      let () = assert (S.cardinal (S.of_list [ 2; <<4|3>> ]) = 2))"},
    {"Formats", R"(let show out n = Format.fprintf out "@[%d@]" (10 / n)
      let main n = if n <<> 0|>= 0>> then Format.printf "%a %s@." show n (Printf.sprintf "%5d" n))"},
    {"BytesAndBuffers",
     R"(let main s = let b = Buffer.create 1 in Buffer.add_string b s; <<Buffer.add_char b '.';|>>
      Bytes.set (Buffer.to_bytes b) 0 'x')"},
    {"KeepingATreeThatHasNotChanged", R"(type t = L | N of t * int * t
      let rec add v t = match t with
        | L -> N (L, v, L)
        | N (a, k, b) -> if v = k then t else let c = add v a in if c <<==|!=>> a then t else N (c, k, b)
      let rec mem v = function L -> false | N (a, k, _) -> v = k || mem v a
      let prop_added v t = mem v (add v t))"},
    {"Properties",
     R"(let prop_reversal xs ys = List.rev (xs @ ys) = List.rev <<ys|xs>> @ List.rev <<xs|ys>>)"},
    {"TheFunctionsOfAPropertyArePure",
     R"(let prop_kept (p : int -> bool) xs = List.for_all p (<<List.filter p|List.rev>> xs))"},
    {"AnAbstractTypeHasOnlyWhatItsInterfaceBuilds",
     R"(module Even : sig type t val zero : t val next : t -> t option val half : t -> int end = struct
        type t = int let zero = 0 let next n = Some (n + <<2|3>>) let half n = assert (n mod 2 = 0); n / 2 end)"},
    {"AMutableOneHasWhatItsCallsLeave",
     R"(module Pile : sig type t val create : unit -> t val push : t -> unit val pop : t -> int end = struct
        type t = { mutable size : int } let create () = { size = 0 } let push p = p.size <- p.size + 1
        let pop p = assert (p.size >= 0); if p.size <<> 0|>= 0>> then p.size <- p.size - 1; p.size end)"}};

class OcamlLanguage : public Sandbox, public testing::WithParamInterface<OcamlTwins> {
 protected:
  Finished verify(const char* which) const {
    write("p.ml",
          std::regex_replace(GetParam().text, std::regex(R"(<<([^|]*)\|(.*?)>>(?!>))"), which));
    return run("cinch verify --json --timeout 30 --integers unbounded p.ml");
  }
};

TEST_P(OcamlLanguage, IsProvedAndItsTwinFailsInTheRealOcaml) {
  const Finished safe = verify("$1");
  EXPECT_EQ(safe.status, 0) << safe.out << safe.err;
  const Finished buggy = verify("$2");
  EXPECT_EQ(buggy.status, 1) << buggy.out << buggy.err;
  std::istringstream lines(buggy.out);
  for (std::string line; std::getline(lines, line);) {
    const std::string witness = nlohmann::json::parse(line).value("witness", "");
    if (witness.empty()) continue;
    write("real.ml", read("p.ml") + ";;\n" + witness);
    EXPECT_THAT(run("ocaml -w -a real.ml").err, HasSubstr("Exception:")) << witness;
  }
}

INSTANTIATE_TEST_SUITE_P(Parts, OcamlLanguage, testing::ValuesIn(kOcamlTwins),
                         [](const auto& one) { return one.param.name; });

class OcamlUnknowns : public Sandbox {
 protected:
  Finished verify(const std::string& program) const {
    write("p.ml", program);
    return run("cinch verify --timeout 2 --integers unbounded p.ml");
  }
};

TEST_F(OcamlUnknowns, WhatDependsOnACallWithNoModelStaysOpenAndNamesIt) {
  const Finished result =
      verify("let main n = assert (abs n >= 0); assert (String.length (Digest.string \"\") = 16)");
  EXPECT_THAT(result.out,
              AllOf(HasSubstr("p.ml:1:14: proved"), HasSubstr("no model: Digest.string"),
                    HasSubstr("1 proved (1a), 0 with a witness")));
}

/// Each can fail in the real OCaml.
TEST_F(OcamlUnknowns, NoneLetsAFailureBeProvedAway) {
  for (const std::string program :
       {"let r = ref 0 let o = object method up = incr r end let () = o#up; assert (!r = 0)",
        "module type S = sig val f : unit -> unit end let r = ref 0 "
        "let m = (module struct let f () = incr r end : S) let () = let module M = (val m) in (try "
        "M.f () with _ -> ()); assert (!r = 0)",
        "let rec ones = 1 :: ones let () = assert (List.hd ones = 2)",
        "module rec A : sig val f : int -> unit end = struct let f n = B.g (n + 1) end "
        "and B : sig val g : int -> unit end = struct let g n = assert (n = 0) end let () = A.f 0",
        "type 'a t = N | C of 'a * ('a * 'a) t let rec depth : 'a. 'a t -> int = function N -> 0 | "
        "C (_, t) -> 1 + depth t "
        "let main (t : int t) = assert (depth t < 9)",
        "type t = { same : 'a. 'a -> unit } let r = { same = fun x -> assert (x = x) } let () = "
        "r.same nan",
        "type t = { mutable up : t } let main t = assert (t.up != t)",
        "let mk () = let exception E in E let () = assert (mk () = mk ())",
        "let () = match lazy (assert false), 1 with (lazy (), 0) -> () | _ -> ()",
        "let h = Hashtbl.create 1 let () = Hashtbl.add h 1 0; Hashtbl.add h 2 0; "
        "Hashtbl.iter (fun k v -> assert (v = 0); Hashtbl.replace h (3 - k) 1) h",
        "module M : sig type t exception E of t val zero : t val use : t -> unit val go : unit -> "
        "unit end = struct "
        "type t = int exception E of t let zero = 0 let use n = assert (n = 0) let go () = raise "
        "(E 1) end",
        "module M : sig type t = private int ref val make : unit -> t val use : t -> unit end = "
        "struct "
        "type t = int ref let make () = ref 0 let use t = assert (!t = 0) end",
        "let main () = assert (Bytes.get (Bytes.create 1) 0 = '\\000')",
        "module F (X : sig exception E end) = struct let f () = try raise Not_found with X.E -> "
        "assert false | Not_found -> () end",
        "module M : sig type t val all : unit -> t list val zero : t val use : t -> unit end = "
        "struct "
        "type t = int let all () = [ 0; 1 ] let zero = 0 let use n = assert (n = 0) end",
        "module M : sig type t val make : unit -> t val both : t -> t -> unit end = struct "
        "type t = int ref let make () = ref 0 let both a b = a := 1; b := 0; assert (!a = 1) end",
        "module M : sig type t val make : unit -> t val cell : t -> int ref val use : t -> unit "
        "end = struct "
        "type t = int ref let make () = ref 0 let cell t = t let use t = assert (!t = 0) end"}) {
    const Finished result = verify(program);
    EXPECT_THAT(result.status, testing::AnyOf(1, 2)) << program << result.err;
    EXPECT_THAT(result.out, testing::Not(HasSubstr("proved: assertion"))) << program;
  }
}

}  // namespace
}  // namespace cinch
