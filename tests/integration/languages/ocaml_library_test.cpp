// Each function of the library is called as the real one is, on ordinary and on extreme arguments.
// Both must print, return, raise and write the same, unless Cinch says that it does not know.
#include <fmt/format.h>

#include <random>
#include <regex>

#include "tests/support/sandbox.h"
#include "tests/support/subjects.h"

namespace cinch {
namespace {

/// Such as `int`, or `list`, `*` or `->` with their parts.
struct Shape {
  std::string name;
  std::vector<Shape> parts;
  std::string label;
};

/// Reads a type as `ocaml -i` prints it. A variable is taken as `int`.
class ShapeReader {
 public:
  ShapeReader(const std::string& text, std::string module) : module_(std::move(module)) {
    static const std::regex kToken(R"(->|[(),*]|[?\w.']+:?)");
    tokens_.assign(std::sregex_token_iterator(text.begin(), text.end(), kToken), {});
  }

  Shape read(const std::string& sign = "->") {
    const bool labelled = sign == "->" && tokens_.at(next_).ends_with(':');
    const std::string label = labelled ? tokens_[next_++] : "";
    Shape first = sign == "->" ? read("*") : applied();
    if (label.starts_with('?')) first = {"option", {first}};
    if (labelled) first.label = (label[0] == '?' ? "" : "~") + label;
    if (sign == "*" && accept("*")) {
      Shape tuple{"*", {first, applied()}};
      while (accept("*")) tuple.parts.push_back(applied());
      return tuple;
    }
    return accept(sign) ? Shape{sign, {first, read(sign)}} : first;
  }

 private:
  bool accept(const std::string& token) {
    return next_ < tokens_.size() && tokens_[next_] == token && ++next_ > 0;
  }

  Shape applied() {
    std::vector<Shape> parts;
    if (accept("(")) {
      for (parts = {read()}; accept(",");) parts.push_back(read());
      accept(")");
    }
    while (next_ < tokens_.size() && tokens_[next_].find_first_of("-(),*") == std::string::npos) {
      static const std::map<std::string, std::string> kSynonyms{
          {"Int.t", "int"},       {"String.t", "string"}, {"Char.t", "char"}, {"Bool.t", "bool"},
          {"Float.t", "float"},   {"Bytes.t", "bytes"},   {"List.t", "list"}, {"Array.t", "array"},
          {"Option.t", "option"}, {"Result.t", "result"}, {"key", "int"},     {"elt", "int"}};
      std::string name = tokens_[next_++];
      if (name == "t") name = module_ + ".t";
      if (kSynonyms.contains(name)) name = kSynonyms.at(name);
      parts = {{name[0] == '\'' ? "int" : name, parts}};
    }
    return parts.at(0);
  }

  std::string module_;
  std::vector<std::string> tokens_;
  std::size_t next_ = 0;
};

constexpr const char* kLibraryPreamble = R"(
  module Ints = Set.Make (Int)
  module Table = Map.Make (Int)
  module Parity = Set.Make (struct type t = int let compare a b = compare (a land 5) (b land 5) end)
  module Hashed = Hashtbl.Make (struct type t = int let equal = Int.equal let hash n = n land 7 end)
  let report = function
    | Failure m | Invalid_argument m -> print_string m
    | Not_found -> print_string "Not_found"
    | Division_by_zero -> print_string "Division_by_zero"
    | _ -> print_string "raised"
  let pushing create push xs = let t = create () in List.iter (fun x -> push x t) xs; t
  let emptying mem find remove t =
    List.concat_map (fun k -> let rec all () = if mem t k then (let v = find t k in remove t k; (k, v) :: all ()) else [] in all ())
      [-2; -1; 0; 1; 2; 3; 4]
)";

/// A collection goes by the list of its items.
struct Collection {
  const char* ofList;
  const char* toList;
  bool isKeyed = false;
};

const std::map<std::string, Collection> kCollections{
    {"list", {"Fun.id", "Fun.id"}},
    {"array", {"Array.of_list", "Array.to_list"}},
    {"Seq.t", {"List.to_seq", "List.of_seq"}},
    {"Stack.t", {"pushing Stack.create Stack.push", "Stack.fold (fun l x -> x :: l) []"}},
    {"Queue.t", {"pushing Queue.create Queue.push", "Queue.fold (fun l x -> x :: l) []"}},
    {"Ints.t", {"Ints.of_list", "Ints.elements"}},
    {"Parity.t", {"Parity.of_list", "Parity.elements"}},
    {"Table.t",
     {"List.fold_left (fun m (k, v) -> Table.add k v m) Table.empty", "Table.bindings", true}},
    {"Hashtbl.t",
     {"pushing (fun () -> Hashtbl.create 1) (fun (k, v) t -> Hashtbl.add t k v)",
      "Hashtbl.(emptying mem find remove)", true}},
    {"Hashed.t",
     {"pushing (fun () -> Hashed.create 1) (fun (k, v) t -> Hashed.add t k v)",
      "Hashed.(emptying mem find remove)", true}}};

Shape itemOf(const Shape& collection) {
  const Shape last = collection.parts.empty() ? Shape{"int"} : collection.parts.back();
  return kCollections.at(collection.name).isKeyed ? Shape{"*", {{"int"}, last}} : last;
}

/// OCaml that prints `value`.
std::string shown(const Shape& shape, const std::string& value) {
  if (kCollections.contains(shape.name)) {
    return fmt::format("(print_char '['; List.iter (fun x -> {}) ({} {}); print_char ']')",
                       shown(itemOf(shape), "x"), kCollections.at(shape.name).toList, value);
  }
  if (shape.name == "option") return shown({"list", shape.parts}, "(Option.to_list " + value + ")");
  if (shape.name == "result") {
    return fmt::format("(match {} with Ok x -> {} | Error x -> print_char '!'; {})", value,
                       shown(shape.parts[0], "x"), shown(shape.parts[1], "x"));
  }
  if (shape.name == "ref") return shown(shape.parts[0], "!" + value);
  if (shape.name == "bytes") return "print_bytes " + value;
  if (shape.name == "Buffer.t") return "print_string (Buffer.contents " + value + ")";
  if (shape.name == "*") {
    std::vector<std::string> names;
    std::vector<std::string> steps;
    for (const Shape& part : shape.parts)
      steps.push_back(shown(part, names.emplace_back(fmt::format("x{}", names.size()))));
    return fmt::format("(let {} = {} in {})", fmt::join(names, ", "), value,
                       fmt::join(steps, "; "));
  }
  if (shape.name == "float")
    return fmt::format(
        "(let x = {} in if x <> x then print_string \"nan\" else Printf.printf \"%.15g \" x)",
        value);
  static const std::map<std::string, char> kConversions{
      {"int", 'd'}, {"bool", 'b'}, {"char", 'c'}, {"string", 's'}};
  const auto known = kConversions.find(shape.name);
  return known == kConversions.end()
             ? "ignore " + value
             : fmt::format("Printf.printf \"%{} \" {}", known->second, value);
}

class Arguments {
 public:
  /// Throws `std::out_of_range` for a type that it has no values of.
  std::string of(const Shape& shape) {
    if (shape.name == "int") {
      if (below(5) > 0) return fmt::format("({})", below(7) - 2);
      return oneOf(
          {"max_int", "min_int", "(max_int - 1)", "(min_int + 1)", "62", "63", "64", "255", "256"});
    }
    if (shape.name == "float")
      return oneOf({"0.", "(-0.)", "1.", "(-2.5)", "0.1", "1e300", "4e18", "infinity",
                    "neg_infinity", "(0. /. 0.)"});
    if (shape.name == "string") {
      return oneOf({R"("")", R"("a")", R"("aBc")", R"("-12")", R"("0x7f")", R"("1_0")", R"("+")",
                    R"("4611686018427387904")", R"("0x7fffffffffffffff")", R"("\255z")"});
    }
    if (shape.name == "char") return oneOf({"'a'", "'Z'", "'1'", R"('\000')", R"('\255')"});
    if (shape.name == "bool") return oneOf({"true", "false"});
    if (shape.name == "exn") return oneOf({"Exit", "Not_found"});
    if (shape.name == "out_channel") return "stdout";
    if (shape.name == "unit") return "()";
    if (shape.name == "bytes") return "(Bytes.of_string " + of({"string"}) + ")";
    if (shape.name == "Buffer.t") return "(Buffer.of_seq (String.to_seq " + of({"string"}) + "))";
    if (shape.name == "result")
      return below(3) == 0 ? "(Error " + of(shape.parts[1]) + ")"
                           : "(Ok " + of(shape.parts[0]) + ")";
    if (shape.name == "*" && shape.parts.size() == 2)
      return "(" + of(shape.parts[0]) + ", " + of(shape.parts[1]) + ")";
    if (shape.name == "ref") return "(ref " + of(shape.parts[0]) + ")";
    if (shape.name == "option") return below(3) == 0 ? "None" : "(Some " + of(shape.parts[0]) + ")";
    return shape.name == "->" ? function(shape) : collection(shape);
  }

 private:
  int below(int count) { return static_cast<int>(random_() % count); }
  std::string oneOf(const std::vector<std::string>& all) {
    return all[below(static_cast<int>(all.size()))];
  }

  /// It prints what it gets, and its results go round a few values, one of which may be to raise.
  std::string function(const Shape& shape) {
    std::string parameters;
    std::string body;
    const Shape* rest = &shape;
    for (; rest->name == "->"; rest = &rest->parts[1]) {
      const std::string name = fmt::format("p{}", parameters.size());
      parameters += " " + rest->parts[0].label + name;
      body += shown(rest->parts[0], name) + "; ";
    }
    return fmt::format(
        "(let n = ref 0 in fun{} -> {}incr n; if !n = {} then raise Exit; match !n mod 5 with 0 | "
        "3 -> {} | 1 -> {} | _ -> {})",
        parameters, body, below(4) == 0 ? below(20) : 0, of(*rest), of(*rest), of(*rest));
  }

  std::string collection(const Shape& shape) {
    std::vector<std::string> items(below(3) == 0 ? below(14) : below(4));
    const Shape item = itemOf(shape);
    std::ranges::generate(items, [&] { return of(item); });
    return fmt::format("({} [{}])", kCollections.at(shape.name).ofList, fmt::join(items, "; "));
  }

  std::mt19937 random_{1};
};

std::string callOf(const std::string& function, Shape shape, Arguments& arguments) {
  std::string bindings;
  std::string call = function;
  std::string after;
  for (int i = 0; shape.name == "->"; ++i, shape = Shape(shape.parts[1])) {
    const std::string name = fmt::format("a{}", i);
    bindings += fmt::format("let {} = {} in ", name, arguments.of(shape.parts[0]));
    call += " " + shape.parts[0].label + name;
    after += "; " + shown(shape.parts[0], name);
  }
  return fmt::format("({}(try let r = {} in {} with e -> report e){})", bindings, call,
                     shown(shape, "r"), after);
}

class OcamlLibrary : public Sandbox {
 protected:
  /// Each that Cinch can run must print what it does in the real OCaml. Returns how many those are.
  std::size_t compare(const std::vector<std::string>& calls) const {
    const auto subject = subjectOf(Source("report.ml", kLibraryPreamble), {.maxNesting = 2000});
    std::vector<std::pair<std::string, std::string>> known;
    std::string real = kLibraryPreamble;
    for (const std::string& call : calls) {
      std::string printed;
      const verifier::CallResult result =
          subject->run(Source("", call + "; print_newline ()"), {100000, 10000},
                       [&](std::string_view text) { printed += text; });
      if (result.end == verifier::Execution::End::Abandoned) continue;
      known.emplace_back(call, printed);
      real += "let () = " + call + "; print_string \"\\n@@\"\n";
    }
    write("real.ml", real);
    const Finished results = run("ocaml -w -a -alert -all real.ml");
    std::size_t at = 0;
    for (const auto& [call, printed] : known) {
      const std::size_t end = std::min(results.out.find("@@", at), results.out.size());
      EXPECT_EQ(printed, results.out.substr(at, end - at)) << call << results.err;
      if (end == results.out.size()) break;
      at = end + 2;
    }
    return known.size();
  }
};

class OcamlModules : public OcamlLibrary, public testing::WithParamInterface<std::string> {};

TEST_P(OcamlModules, EachFunctionDoesWhatTheRealOneDoes) {
  constexpr int kCallsOfEach = 10;
  // What reads, draws, ends the run or is not checked; and what has no model.
  const std::regex leftOut(
      R"(^(exit|at_exit|do_at|read_|std|open_|close_|prerr|__|unsafe_|hash|seeded|random|rebuild))");
  write("all.ml",
        fmt::format("{} module All = struct include {} end", kLibraryPreamble, GetParam()));
  std::istringstream lines(
      run("ocamlc -w -a -alert -all -i all.ml | sed -n '/^module All/,$p' | sed -E '/^    module "
          "/,/^    (val|ext)/{/^    (val|ext)/!d}' | tr -s ' \\n' ' ' | "
          R"(sed -E 's/ (val|external|type|exception|module|end)\b/\n&/g' | sed -E 's/ = ".*//')")
          .out);
  Arguments arguments;
  std::vector<std::string> calls;
  std::smatch found;
  for (std::string line; std::getline(lines, line);) {
    if (!std::regex_match(line, found, std::regex(R"( (?:val|external) (\w+|\( \S+ \)) : (.*))")) ||
        std::regex_search(found[1].str(), leftOut))
      continue;
    const std::string name = GetParam() + "." + found[1].str();
    try {
      for (int left = name.ends_with("sort") ? 5 * kCallsOfEach : kCallsOfEach; left > 0; --left)
        calls.push_back(callOf(name, ShapeReader(found[2], GetParam()).read(), arguments));
    } catch (const std::out_of_range&) {
      continue;
    }
  }
  EXPECT_GT(compare(calls), calls.size() / 2);
}

INSTANTIATE_TEST_SUITE_P(Standard, OcamlModules,
                         testing::Values("Stdlib", "List", "Array", "String", "Bytes", "Char",
                                         "Int", "Bool", "Float", "Option", "Result", "Fun", "Seq",
                                         "Buffer", "Stack", "Queue", "Hashtbl", "Hashed", "Ints",
                                         "Parity", "Table"),
                         [](const auto& module) { return module.param; });

TEST_F(OcamlLibrary, FormatsAndChannelsPrintWhatTheRealOnesDo) {
  const std::vector<std::string> calls{
      R"(Printf.printf "%d|%5d|%-5x|%c|%b|%.2f|%s|%5s|%S|%%|%!@ @[" 1 (-2) 255 'c' true 0.125 "a" "b" "\n\"")",
      R"(Printf.printf "%a-%t" output_string "a" (fun out -> output_char out 'b'))",
      R"(print_string (Printf.sprintf "%a%d" (fun () n -> string_of_int n) 1 2))",
      R"(Printf.ksprintf print_endline "%s=%d" "a" 1)",
      R"(let b = Buffer.create 1 in Printf.bprintf b "%a%d" Buffer.add_string "a" 1; Buffer.output_buffer stdout b)",
      R"(Printf.ifprintf stdout "%d%a" 1 (fun _ _ -> assert false) ())",
      R"(let waiting = Printf.printf "a%d%d" 1 in print_char '<'; waiting 2)",
      R"(flush stdout; Format.printf "@[<h>%a@ %d@]@@@." Format.pp_print_bool true 1)",
      R"(print_string (Format.asprintf "%a" Format.(pp_print_list ~pp_sep:(fun out () -> fprintf out ",") pp_print_int) [1; 2]))",
      R"(print_string (Format.asprintf "%a@." Format.(pp_print_option pp_print_string) (Some "a")))",
      R"(try output_substring stdout "abc" 1 2; output_substring stdout "abc" 2 2 with e -> report e)",
      R"(Printf.printf "%d %d %d %d %b" Sys.word_size Sys.int_size Sys.max_array_length Sys.max_string_length Sys.unix)",
      R"(let v = lazy (print_char 'a'; 1) in print_int (Lazy.force v + Lazy.force v))"};
  EXPECT_EQ(compare(calls), calls.size());
}

}  // namespace
}  // namespace cinch
