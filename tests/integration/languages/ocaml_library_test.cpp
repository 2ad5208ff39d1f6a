// Each function of the prelude is called as the real one is, on ordinary and on extreme arguments.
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
};

/// Reads a type as `ocaml -i` prints it. A variable is taken as `int`.
class ShapeReader {
 public:
  explicit ShapeReader(const std::string& text) {
    static const std::regex kToken(R"(->|[(),*]|[\w.']+)");
    tokens_.assign(std::sregex_token_iterator(text.begin(), text.end(), kToken), {});
  }

  Shape read(const std::string& sign = "->") {
    Shape first = sign == "->" ? read("*") : applied();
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
      const std::string& name = tokens_[next_++];
      parts = {{name[0] == '\'' || name == "Int.t" ? "int"
                : name == "String.t"               ? "string"
                : name == "Char.t"                 ? "char"
                                                   : name,
                parts}};
    }
    return parts.at(0);
  }

  std::vector<std::string> tokens_;
  std::size_t next_ = 0;
};

/// OCaml that prints `value`.
std::string shown(const Shape& shape, const std::string& value) {
  const auto each = [&](const std::string& iterate) {
    return fmt::format("(print_char '['; {} (fun x -> {}) {}; print_char ']')", iterate,
                       shown(shape.parts[0], "x"), value);
  };
  if (shape.name == "list" || shape.name == "array")
    return each(shape.name == "list" ? "List.iter" : "Array.iter");
  if (shape.name == "option" || shape.name == "Stack.t")
    return each(shape.name == "option" ? "Option.iter" : "Stack.iter");
  if (shape.name == "Queue.t")
    return each("(fun f q -> while not (Queue.is_empty q) do f (Queue.pop q) done)");
  if (shape.name == "ref") return shown(shape.parts[0], "!" + value);
  if (shape.name == "*") {
    return fmt::format("(let a, b = {} in {}; {})", value, shown(shape.parts[0], "a"),
                       shown(shape.parts[1], "b"));
  }
  if (shape.name == "Hashtbl.t") {
    return fmt::format(
        "for k = -2 to 4 do while Hashtbl.mem {0} k do Printf.printf \"%d:%d \" k (Hashtbl.find "
        "{0} k); Hashtbl.remove {0} k done done",
        value);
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
    if (shape.name == "*") return "(" + of(shape.parts[0]) + ", " + of(shape.parts[1]) + ")";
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
      parameters += " " + name;
      body += shown(rest->parts[0], name) + "; ";
    }
    return fmt::format(
        "(let n = ref 0 in fun{} -> {}incr n; if !n = {} then raise Exit; match !n mod 5 with 0 | "
        "3 -> {} | 1 -> {} | _ -> {})",
        parameters, body, below(4) == 0 ? below(20) : 0, of(*rest), of(*rest), of(*rest));
  }

  std::string collection(const Shape& shape) {
    std::vector<std::string> items(below(3) == 0 ? below(14) : below(4));
    for (std::string& item : items)
      item = of(shape.parts.size() == 2 ? Shape{"*", shape.parts} : shape.parts.at(0));
    const std::string all = fmt::format("{}", fmt::join(items, "; "));
    if (shape.name == "list") return "[" + all + "]";
    if (shape.name == "array") return "[|" + all + "|]";
    const std::string module = shape.name.substr(0, shape.name.find('.'));
    if (module == "Hashtbl")
      return "(let t = Hashtbl.create 1 in List.iter (fun (k, v) -> Hashtbl.add t k v) [" + all +
             "]; t)";
    return fmt::format("(let t = {0}.create () in List.iter (fun x -> {0}.push x t) [{1}]; t)",
                       module, all);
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
    call += " " + name;
    after += "; " + shown(shape.parts[0], name);
  }
  return fmt::format("({}(match {} with r -> {} | exception e -> report e){})", bindings, call,
                     shown(shape, "r"), after);
}

/// Those that a program can name, but for what reads, draws or ends the run.
std::vector<std::string> namesInThePrelude() {
  std::istringstream lines(contentsOf(CINCH_SOURCE_DIR "/integration/languages/ocaml/prelude.ml"));
  std::vector<std::string> names;
  std::vector<std::string> modules;
  const std::regex opening(R"(module (\w+) = struct)");
  const std::regex definition(R"(^(?:let rec|let|external) (\w+|\( \S+ \)))");
  std::smatch found;
  for (std::string line; std::getline(lines, line);) {
    const std::string indent(2 * modules.size(), ' ');
    const std::string rest = line.starts_with(indent) ? line.substr(indent.size()) : "";
    if (std::regex_match(rest, found, opening)) modules.push_back(found[1]);
    if ("  " + line == indent + "end") modules.pop_back();
    if (modules.empty() || modules[0] != "Stdlib" || !std::regex_search(rest, found, definition)) {
      continue;
    }
    const std::string name = (modules.size() > 1 ? modules[1] + "." : "") + found[1].str();
    if (!std::regex_search(
            name,
            std::regex(
                R"(^(Random|Printf|Obj)\.|^(exit|read_|std)|unsafe_|Hashtbl\.(consult|create)|tabulate)")))
      names.push_back(name);
  }
  return names;
}

class OcamlLibrary : public Sandbox {};

TEST_F(OcamlLibrary, EachFunctionDoesWhatTheRealOneDoes) {
  if (!has("ocaml")) GTEST_SKIP() << "OCaml is not installed";
  constexpr int kCallsOfEach = 12;
  const std::string report =
      "let report = function Failure m | Invalid_argument m -> print_string m | Not_found -> "
      "print_string \"Not_found\"\n"
      "  | Division_by_zero -> print_string \"Division_by_zero\" | _ -> print_string \"raised\"\n";
  const std::vector<std::string> names = namesInThePrelude();
  std::string aliases;
  for (std::size_t i = 0; i < names.size(); ++i)
    aliases += fmt::format("let f{} = {}\n", i, names[i]);
  write("aliases.ml", aliases);
  const Finished types =
      run("ocamlc -w -a -alert -all -i aliases.ml | tr -d '\\n' | sed 's/val f[0-9]* :/\\n/g'");
  std::istringstream lines(types.out.substr(1));
  const auto subject = subjectOf(Source("report.ml", report), {.maxNesting = 2000});
  Arguments arguments;
  std::vector<std::pair<std::string, std::string>> calls;
  std::string real = report;
  for (const std::string& name : names) {
    std::string type;
    ASSERT_TRUE(std::getline(lines, type)) << types.err;
    for (int left = name.ends_with("sort") ? 5 * kCallsOfEach : kCallsOfEach; left > 0; --left) {
      const std::string call = callOf(name, ShapeReader(type).read(), arguments);
      std::string printed;
      const verifier::CallResult result =
          subject->run(Source("", call + "; print_newline ()"), {100000, 10000},
                       [&](std::string_view text) { printed += text; });
      if (result.end == verifier::Execution::End::Abandoned) continue;
      calls.emplace_back(call, printed);
      real += "let () = " + call + "; print_string \"\\n@@\"\n";
    }
  }
  write("real.ml", real);
  const Finished results = run("ocaml -w -a -alert -all real.ml");
  std::size_t at = 0;
  for (const auto& [call, printed] : calls) {
    const std::size_t end = results.out.find("@@", at);
    ASSERT_NE(end, std::string::npos) << call << results.err;
    EXPECT_EQ(printed, results.out.substr(at, end - at)) << call;
    at = end + 2;
  }
  EXPECT_GT(calls.size(), 2000);
}

}  // namespace
}  // namespace cinch
