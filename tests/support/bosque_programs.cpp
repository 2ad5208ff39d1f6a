#include "tests/support/bosque_programs.h"

#include <map>
#include <vector>

#include "tests/support/programs.h"

namespace cinch::bosque {
namespace {

constexpr const char* kDeclarations = R"(
concept Tree { }
entity Leaf provides Tree { }
entity Node provides Tree { field left: Tree; field key: Int; field right: Tree; }
entity Span { field low: Int; field high: Int; invariant low <= high; }
function twice(f: fn(_: Int) -> Int, x: Int): Int { f(f(x)) }
function keys(t: Tree): List<Int> {
  switch(t) { case Leaf => List<Int>@{} case Node@{l, k, r} => keys(l).append(k, keys(r)) }
}
)";

/// A type by its letter.
const std::map<char, std::string> kTypes{{'I', "Int"},
                                         {'N', "Nat"},
                                         {'G', "BigInt"},
                                         {'B', "Bool"},
                                         {'L', "List<Int>"},
                                         {'T', "Tree"},
                                         {'S', "Span"},
                                         {'O', "Int | None"},
                                         {'P', "[Int, Bool]"},
                                         {'W', "String"},
                                         {'M', "List<Int | None>"},
                                         {'E', "Set<Int>"},
                                         {'A', "Map<String, Int>"},
                                         {'D', "Decimal"},
                                         {'F', "Float"},
                                         {'Q', "Rational"}};

/// `$X` is an expression of a type. `^X` is a new variable of that type, for the rest of the form,
/// and `~` is the last of those.
const std::map<char, std::vector<std::string>> kForms{
    {'I',
     {"0i",
      "1i",
      "(-1)",
      "3i",
      "9223372036854775807i",
      "($I + $I)",
      "($I - $I)",
      "($I * 2)",
      "($I / $I)",
      "($I % $I)",
      "(-$I)",
      "$L.get($N)",
      "$L.get(0)",
      "$L.sum()",
      "$L.size().toInt()",
      "$G.toInt()",
      "$S.low",
      "$A.get($W)",
      "$L.max()",
      "$L.back()",
      "abs($I)",
      "min($I, $I)",
      "$E.min()",
      "$L.reduce($I, fn(^I, ^I, ^N) => $I)",
      "switch($L) { case cons@{^I, ^L} => $I case empty => 2i }",
      "$P.0",
      "($O as Int)",
      "$L.reduce($I, fn(^I, ^I) => $I)",
      "twice(fn(^I) => $I, $I)",
      "($L.findLast(fn(^I) => $B) + 0)",
      "switch($T) { case Node@{Leaf, ^I, _} => $I case Leaf => 2i }",
      "switch($O) { case 1 => $I case none => $I case ^I: Int => ~ }",
      "$S.{low, high}.{high = $I}.high"}},
    {'N',
     {"0n", "1n", "2n", "($N + $N)", "($N - $N)", "($N / $N)", "$L.countIf(fn(^I) => $B).toNat()",
      "$L.findIndex($I).toNat()", "$I.toNat()"}},
    {'G',
     {"0I", "(-7I)", "($G + $N)", "($G * $I)", "($G - $I)", "($G / 3)", "($G % $G)",
      "$L.map(fn(^I) => $G).sum()"}},
    {'B',
     {"true",
      "false",
      "($I < $I)",
      "($N >= $N)",
      "($G == $I)",
      "($B && $B)",
      "($B || $B)",
      "($B ==> $B)",
      "(!$B)",
      "($L == $L)",
      "($T != $T)",
      "($O == $I)",
      "($O istype Int)",
      "($T istype Node)",
      "$L.contains($I)",
      "$L.allOf(fn(^I) => $B)",
      "$L.someOf(fn(^I) => $B)",
      "($L.size() < 2)",
      "($L.size() == 1)",
      "($W == $W)",
      "$P.1",
      "($W < $W)",
      "($W >= $W)",
      "$E.has($I)",
      "($E == $E)",
      "$E.isSubsetOf($E)",
      "$A.has($W)",
      "$A.allOf(fn(^W, ^I) => $B)",
      "$L.isSorted()",
      "$L.isUnique()",
      "($M == $L)",
      "$W.empty()"}},
    {'L',
     {"List<Int>@{}",
      "List<Int>@{2, 0, 1, 3, 3, 5}",
      "List<Int>@{$I, $I}",
      "$L.append($L)",
      "$L.slice($N, $N)",
      "(let ^L = $L in ~.slice(1, ~.size()))",
      "List<Int>::fill($I % 4, $I)",
      "List<Int>::range($I % 3, $I % 5)",
      "$L.map(fn(^I) => $I)",
      "$L.filter(fn(^I) => $B)",
      "$M.filter<Int>()",
      "$L.sort()",
      "$L.sort(fn(^I, ^I) => $B)",
      "$L.unique()",
      "$L.reverse()",
      "$L.set($N, $I)",
      "$E.toList()",
      "$A.values()",
      "$L.filter(fn(^I, ^N) => $B)",
      "$L.zip($L).map(fn(p) => p.1)",
      "$L.join($L, fn(^I, ^I) => $B).map(fn(p) => p.0)",
      "keys($T)",
      "List<Int>::havoc($N % 2)",
      "$L.reduce($L, fn(^L, ^I) => $L)"}},
    {'M', {"List<Int | None>@{none, 1}", "List<Int | None>@{$O}.append($L)"}},
    {'E',
     {"Set<Int>@{}", "Set<Int>@{3, 1}", "$L.toSet()", "$E.add($I)", "$E.remove($I)", "$E.union($E)",
      "$E.difference($E)", "$E.map(fn(^I) => $I)"}},
    {'A',
     {"Map<String, Int>@{\"b\" => 1, \"a\" => 2}", "$A.set($W, $I)", "$A.add($W, $I)",
      "$A.remove($W)", "$A.union($A)", "$A.filter(fn(^W, ^I) => $B)", "$A.map(fn(^W, ^I) => $I)"}},
    {'T', {"(Leaf@{} as Tree)", "(Node@{$T, $I, $T} as Tree)"}},
    {'S', {"Span@{0, 1}", "Span@{$I, $I}", "$S.{low = $I}", "($S <~ {high = $I})"}},
    {'O', {"(none as Int | None)", "($I as Int | None)", "$L.find(fn(^I) => $B)"}},
    {'P', {"[1i, true]", "[$I, $B]", "([$I] ++ [$B])", "$P.[0 = $I]"}},
    {'W', {"\"\"", "\"a\"", "\"ab\"", "($W + $W)"}},
    {'D', {"0.1d", "3d", "($D + $D)", "($D * $D)", "($D / $D)", "$I.toDecimal()"}},
    {'F', {"0.1f", "1e308f", "($F - $F)", "($F * $F)", "($F / $F)", "$D.toFloat()"}},
    {'Q', {"2R", "($Q / $Q)", "($Q - $Q)", "$F.toRational()"}}};

class Maker {
 public:
  explicit Maker(bool withFractions)
      : forms_(kForms), letters_(withFractions ? "INGBLLTSOPWMEADFQ" : "IINGBLLLTSOPWMEA") {
    if (!withFractions) return;
    forms_['B'].insert(forms_['B'].end(), 3, "($F <= $F)");
    forms_['B'].insert(forms_['B'].end(), 3, "($D == $D)");
    forms_['I'].insert(forms_['I'].end(), 3, "$Q.toInt()");
  }

  std::string function(const std::string& name, int depth) {
    variables_.clear();
    const char result = letter();
    std::string parameters;
    std::string call = name + "(";
    for (std::size_t i = 0, count = 1 + pick(3); i < count; ++i) {
      const char type = letter();
      parameters += (i == 0 ? "" : ", ") + introduce(type) + ": " + kTypes.at(type);
      call += std::string(i == 0 ? "$" : ", $") + type;
    }
    const bool recursive = name != "main" && pick(2) == 0;
    std::string text = "function " + name + "(" + parameters + (recursive ? ", n: Nat): " : "): ") +
                       kTypes.at(result);
    if (pick(3) == 0) text += "\n  requires " + expression('B', 2);
    variables_.emplace_back(result, "$return");
    if (pick(3) == 0) text += "\n  ensures " + expression('B', 2);
    variables_.pop_back();
    std::string body = expression(result, depth);
    if (recursive) {
      const std::string inner = fill(call, 1) + ", n - 1)";
      const std::string rest = introduce(result);
      body = "if (n == 0) then " + body + " else let " + rest + " = " + inner + " in " +
             expression(result, depth - 1);
    }
    forms_[result].insert(forms_[result].end(), 4, call + (recursive ? ", $N % 3)" : ")"));
    return text + " {\n  " + body + "\n}\n";
  }

 private:
  char letter() const { return letters_[pick(letters_.size())]; }

  std::string introduce(char type) {
    return variables_.emplace_back(type, "v" + std::to_string(++names_)).second;
  }

  std::string expression(char type, int depth) {
    std::vector<std::string> options;
    for (const auto& [own, name] : variables_) {
      if (own == type) options.insert(options.end(), depth > 0 ? 1 : 4, name);
    }
    const std::size_t variables = options.size();
    for (const std::string& form : forms_.at(type)) {
      if (depth > 0 || form.find('$') == std::string::npos) options.push_back(form);
    }
    const std::string self{'$', type};
    if (depth > 0) {
      options.insert(options.end(), {"(if ($B) then " + self + " else " + self + ")",
                                     "(if ($B) then " + self + " else error)"});
    }
    const std::size_t chosen = pick(options.size());
    return chosen < variables ? options[chosen] : fill(options[chosen], depth - 1);
  }

  std::string fill(const std::string& form, int depth) {
    const std::size_t outer = variables_.size();
    std::vector<std::pair<char, std::string>> waiting;
    std::string text;
    std::string last;
    for (std::size_t i = 0; i < form.size(); ++i) {
      // A variable comes into scope after its value, and a pattern's ends with its case.
      if (form.compare(i, 2, "=>") == 0 || form.compare(i, 4, " in ") == 0) {
        variables_.insert(variables_.end(), waiting.begin(), waiting.end());
        waiting.clear();
      }
      if (form.compare(i, 5, "case ") == 0 || form.compare(i, 3, ", $") == 0 ||
          form.compare(i, 3, ") +") == 0) {
        variables_.resize(outer);
      }
      if (form[i] == '^') {
        text += last = waiting.emplace_back(form[++i], "v" + std::to_string(++names_)).second;
      } else if (form[i] == '$') {
        text += expression(form[++i], depth);
      } else {
        text += form[i] == '~' && form[i - 1] != '<' ? last : form.substr(i, 1);
      }
    }
    variables_.resize(outer);
    return text;
  }

  std::map<char, std::vector<std::string>> forms_;
  std::string letters_;
  std::vector<std::pair<char, std::string>> variables_;
  int names_ = 0;
};

}  // namespace

std::string randomProgram(bool withFractions) {
  Maker maker(withFractions);
  std::string text = kDeclarations;
  text += maker.function("first", 2);
  text += maker.function("second", 2);
  return text + "entrypoint " + maker.function("main", 3);
}

}  // namespace cinch::bosque
