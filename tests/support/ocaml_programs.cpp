#include "tests/support/ocaml_programs.h"

#include <map>
#include <vector>

#include "prover/testing/generator.h"

namespace cinch {
namespace {

constexpr const char* kDeclarations = R"(
type shape = Dot | Line of int | Box of int * shape
type cell = { fixed : int; mutable count : int; tag : bool }
exception Stop of int
exception Skip
let say n x = print_int n; print_char ' '; x
let twice f x = f (f x)
let ( +> ) a b = if a > b then a - b else b
let rec depth = function Dot -> 0 | Line _ -> 1 | Box (_, s) -> 1 + depth s
let rec even n = n <= 0 || odd (n - 1) and odd n = n > 0 && even (n - 1)
let total = ref 0
)";

// A type is a letter: int, bool, unit, char, string, float (d), list, option, pair, array, ref,
// function, variant, record (k) and a list of functions (h). In a form,
//   @x is an expression of type x, and @= one of the form's own;
//   $x names a new variable, and $1 is the first again;
//   # brings the new variables into scope, and \ takes them all out.
// The forms of a type that come before the empty one are leaves.
const std::map<char, std::vector<std::string>> kForms{
    {'i',
     {"0",
      "1",
      "2",
      "3",
      "-1",
      "7",
      "!total",
      "read_int ()",
      "",
      "@i + @i",
      "@i - @i",
      "@i * 2",
      "@i / @i",
      "@i mod @i",
      "@i / 2",
      "@i mod 3",
      "- @i",
      "@i +> @i",
      "@i + 2 * @i - @i",
      "abs @i",
      "min @i @i",
      "@i land 3",
      "@i lor @i",
      "@i asr 1",
      "compare @p @p",
      "compare @v @v",
      "compare @l @l",
      "compare @d @d",
      "! @r",
      "@f @i",
      "twice @f @i",
      "@i |> @f",
      "@f @@ @i",
      "@a.(@i)",
      "@k.count",
      "@k.fixed",
      "fst @p",
      "depth @v",
      "Array.length @a",
      "List.length @l",
      "List.hd @l",
      "List.nth @l @i",
      "String.length @s",
      "Char.code @c",
      "Random.int 3",
      "List.fold_left (fun $i $i -> #@i\\) @i @l",
      "List.fold_right (fun $i $i -> #@i\\) @l @i",
      "Array.fold_left (fun $i $i -> #@i\\) @i @a",
      "List.find (fun $i -> #@b\\) @l",
      "List.fold_left (fun x f -> f x) @i @h",
      "List.assoc @i (List.combine @l @l)",
      "(fun $i -> #let $i = @i in #fun $i -> #@i\\) @i @i",
      "let rec go n $f = #if n <= 0 then $1 @i else go (n - 1) @f\\ in go (@i mod 3) @f",
      "let $r = ref @i in #let $f = fun n -> $1 := !$1 + n; !$1 in #@i"}},
    {'b',
     {"true",
      "false",
      "Random.bool ()",
      "",
      "@i < @i",
      "@i <= @i",
      "@i = @i",
      "@i <> @i",
      "@i >= @i",
      "@b && @b",
      "@b || @b",
      "@b || @b && @b",
      "not @b",
      "@b = @b",
      "@l = @l",
      "@l < @l",
      "@o = @o",
      "@o > @o",
      "@p <= @p",
      "@v = @v",
      "@v < @v",
      "@s = @s",
      "@s < @s",
      "@c <= @c",
      "@d < @d",
      "@d = @d",
      "@d >= @d",
      "@k = @k",
      "@a = @a",
      "@r == @r",
      "@k != @k",
      "@k.tag",
      "even (@i mod 5)",
      "List.mem @i @l",
      "List.exists (fun $i -> #@b\\) @l",
      "List.for_all (fun $i -> #@b\\) @l",
      "Array.exists (fun $i -> #@b\\) @a"}},
    {'u',
     {"()",
      "incr total",
      "",
      "assert @b",
      "assert @b",
      "assert (@i <> @i)",
      "print_int @i",
      "print_string @s",
      "print_float @d",
      "@r := @i",
      "decr @r",
      "total := @i",
      "@k.count <- @i",
      "@a.(@i) <- @i",
      "if @b then @u",
      "for $i = @i mod 3 to @i mod 4 do #@u done",
      "for $i = 2 downto @i mod 2 do #@u done",
      "let n = ref (@i mod 4) in while !n > 0 && @b do @u; decr n done",
      "List.iter (fun $i -> #@u\\) @l",
      "List.iteri (fun $i $i -> #@u\\) @l",
      "Array.iteri (fun $i $i -> #@u\\) @a",
      "Array.fill @a @i @i @i",
      "Array.blit @a @i @a @i 1",
      "Printf.printf \"%d|%3s|%b|%.2f%%\" @i @s @b @d",
      "ignore @f"}},
    {'c', {"'a'", "'\\n'", "'Z'", "", "@s.[@i]", "Char.chr (@i + 1)", "Char.uppercase_ascii @c"}},
    {'s',
     {"\"\"", "\"ab\"", "\"a\\tb\\065\"", "", "@s ^ @s", "string_of_int @i",
      "String.make (@i mod 3) @c", "String.sub @s @i 1", "String.concat \",\" [@s; @s]"}},
    {'d', {"0.", "1.5", "-2e1", "nan", "", "@d +. @d", "@d *. 2.", "float_of_int @i", "max @d @d"}},
    {'l',
     {"[]", "[1; 2]", "", "@i :: @l", "[@i; @i]", "@l @ @l", "List.rev @l", "List.tl @l",
      "List.map @f @l", "List.mapi (fun $i $i -> #@i\\) @l", "List.filter (fun $i -> #@b\\) @l",
      "List.init (@i mod 4) @f", "List.sort compare @l", "Array.to_list @a",
      "List.filter_map (fun $i -> #@o\\) @l", "List.concat_map (fun $i -> #@l\\) @l",
      "snd (List.partition (fun $i -> #@b\\) @l)", "List.map2 (fun $i $i -> #@i\\) @l @l"}},
    {'o',
     {"None", "Some 1", "", "Some @i", "List.nth_opt @l @i", "Option.map @f @o",
      "List.find_opt (fun $i -> #@b\\) @l"}},
    {'p', {"(0, true)", "", "@i, @b"}},
    {'a',
     {"[||]", "[|1; 2; 3|]", "", "[|@i; @i|]", "Array.make (@i mod 4) @i",
      "Array.init (@i mod 4) @f", "Array.map @f @a", "Array.of_list @l", "Array.append @a @a",
      "Array.sub @a @i 1", "Array.copy @a"}},
    {'r', {"total", "ref 1", "", "ref @i", "List.hd [@r; @r]"}},
    {'f',
     {"succ", "(+) 2", "", "fun $i -> #@i", "function 0 -> @i | $i when #@b -> @i\\ | _ -> @i",
      "twice @f", "max @i", "List.hd @h", "let $i = @i in #fun $i -> #@i"}},
    {'v', {"Dot", "Line 1", "", "Line @i", "Box (@i, @v)"}},
    {'k',
     {"{ fixed = 1; count = 2; tag = true }", "", "{ tag = @b; fixed = @i; count = @i }",
      "{ @k with count = @i }", "{ @k with tag = @b; fixed = @i }"}},
    {'h', {"[]", "[pred]", "", "@f :: @h"}}};

const std::vector<std::string> kFormsOfAnyType{
    "if @b then @= else @=",
    "if @b then @= else @=",
    "say 1 @=",
    "say 2 @=",
    "say 3 @=",
    "@u; @=",
    "@u; @=",
    "let $i = @i in #@=",
    "let $i = @i and $b = @b in #@=",
    "let $l = @l in #@=",
    "let $a = @a in #@=",
    "let $r = @r in #@=",
    "let $k = @k in #@=",
    "let $f = @f in #@=",
    "let $s = @s in #@=",
    "let $i, $b = @i, @b in #@=",
    "let Some $i, $b = @o, @b in #@=",
    "let { count = $i; _ } = @k in #@=",
    "let id x = x in id (id @=)",
    "(fun (Some $i) $b -> #@=\\) @o @b",
    "match @l with [] -> @= | $i :: $l -> #@=",
    "match @l with [$i] | [_; $1] -> #@=\\ | _ :: _ :: _ -> @=",
    "match @o with Some $i when #@b -> @=\\ | _ -> @=",
    "match @i, @b with 0, _ | 1, true -> @= | $i, _ -> #@=",
    "match @v with Dot -> @= | Line $i | Box ($1, Dot) -> #@=\\ | Box (_, (Line _ as $v)) -> #@=",
    "match @c with 'a' .. 'z' -> @= | _ -> @=",
    "match @s with \"ab\" -> @= | _ -> @=",
    "match @a with [|$i; _|] -> #@=\\ | _ -> @=",
    "match @i, @o with exception Skip -> @= | _, Some $i -> #@=\\ | _ -> @=",
    "try @= with Stop $i -> #@=",
    "try @= with Failure _ | Invalid_argument _ | Division_by_zero -> @=",
    "try @= with Skip when @b -> @=",
    "try @= with e -> @u; raise e",
    "if @b then raise (Stop @i) else @=",
    "if @b then @= else raise Skip",
    "if @b then @= else failwith @s",
    "let rec go n $i = #if n <= 0 then @= else go (n - 1) @i\\ in go (@i mod 4) @i",
    "let rec go = function [] -> @= | $i :: rest -> #@u; let x = go rest in @u; x\\ in go @l"};

class OcamlMaker {
 public:
  OcamlMaker(std::uint64_t seed, const OcamlStyle& style) : random_(seed), style_(style) {}

  std::string program() {
    std::string body;
    for (int i = 0; i < 3; ++i)
      body +=
          random_.oneIn(5) ? "@u; " : "(try @u with _ -> total := !total + 10; print_char '!'); ";
    body = expand(body + "let r = @i in print_int r; 2 * r + !total", 'i', style_.size);
    return kDeclarations + ("let compute (a : int) (b : int) (xs : int list) = " + body + "\n");
  }

 private:
  using Variables = std::vector<std::pair<char, std::string>>;

  template <class Items>
  auto any(const Items& items, std::size_t count) {
    return *std::next(items.begin(), random_.indexBelow(count));
  }

  std::string expression(char type, int size) {
    if (style_.careless && random_.oneIn(150)) type = any(kForms, kForms.size()).first;
    Variables known = scope_;
    std::erase_if(known, [&](const auto& variable) { return variable.first != type; });
    const bool leaf = size <= 0 || random_.oneIn(6);
    if (leaf && !known.empty() && !random_.oneIn(4)) return any(known, known.size()).second;
    const std::vector<std::string>& forms = kForms.at(type);
    const std::size_t leaves = std::ranges::find(forms, "") - forms.begin();
    std::string text;
    if (leaf) {
      text = any(forms, leaves);
    } else if (random_.oneIn(3)) {
      text = expand(any(kFormsOfAnyType, kFormsOfAnyType.size()), type, size - 1);
    } else {
      text =
          expand(forms[leaves + 1 + random_.indexBelow(forms.size() - leaves - 1)], type, size - 1);
    }
    return style_.careless && random_.oneIn(25) ? text : "( " + text + " )";
  }

  std::string expand(const std::string& form, char own, int size) {
    const std::size_t outer = scope_.size();
    Variables named;
    std::size_t shown = 0;
    std::string text;
    for (std::size_t i = 0; i < form.size(); ++i) {
      const char next = i + 1 < form.size() ? form[i + 1] : ' ';
      if (form[i] == '@' && (next == '=' || kForms.contains(next))) {
        text += expression(form[++i] == '=' ? own : next, size);
      } else if (form[i] == '$') {
        if (form[++i] != '1') named.emplace_back(next, "v" + std::to_string(++count_));
        text += (next == '1' ? named.front() : named.back()).second;
      } else if (form[i] == '#') {
        while (shown < named.size()) scope_.push_back(named[shown++]);
      } else if (form[i] == '\\') {
        scope_.resize(outer);
      } else {
        text += form[i];
      }
    }
    scope_.resize(outer);
    return text;
  }

  Random random_;
  OcamlStyle style_;
  Variables scope_{{'i', "a"}, {'i', "b"}, {'l', "xs"}};
  int count_ = 0;
};

}  // namespace

std::string randomOcaml(std::uint64_t seed, const OcamlStyle& style) {
  return OcamlMaker(seed, style).program();
}

}  // namespace cinch
