#include "integration/verifier/engines/conditions/subgoals.h"

#include <fmt/format.h>

#include <algorithm>
#include <regex>

#include "integration/verifier/engines/logic/infix.h"

namespace cinch::verifier::conditions {
namespace {

constexpr std::size_t kLongestLine = 160;
/// A term may share its parts, and so be far longer than it is large.
constexpr int kMostSubterms = 120;

using Text = InfixWriter::Text;
using enum InfixWriter::Strength;

/// Without the marks that keep it apart from others.
std::string plainNameOf(const z3::func_decl& symbol) {
  static const std::regex kMarks(R"(^the |^cinch\.|![0-9]+$|\.[0-9]+$|\(\)$)");
  return std::regex_replace(symbol.name().str(), kMarks, "");
}

class Writer {
 public:
  Writer(const Lists& lists, const Spelling& spelling)
      : lists_(lists), write_(spelling, [this](const z3::expr& term) { return special(term); }) {}

  std::string line(const z3::expr& formula) {
    write_.room = kMostSubterms;
    std::string text = write_(formula);
    if (text.size() > kLongestLine) text = text.substr(0, text.rfind(' ', kLongestLine)) + " ...";
    return text;
  }

 private:
  /// Two of one name get numbers.
  std::string variable(const z3::expr& term) {
    const std::string name = plainNameOf(term.decl());
    Exprs& namesakes = variables_[name];
    if (!contains(namesakes, term)) namesakes.push_back(term);
    const auto position =
        std::ranges::find(namesakes, term.id(), &z3::expr::id) - namesakes.begin();
    return position == 0 ? name : fmt::format("{}_{}", name, position + 1);
  }

  std::optional<Text> special(const z3::expr& term) {
    if (isVariable(term)) return Text{variable(term)};
    if (const Lists::Symbol* symbol = lists_.symbolOf(term)) return onList(*symbol, term);
    const Exprs parts = argumentsOf(term);
    switch (term.decl().decl_kind()) {
      case Z3_OP_DT_CONSTRUCTOR: return built(term.decl().name().str(), parts);
      case Z3_OP_DT_ACCESSOR: return field(term.decl(), parts[0]);
      case Z3_OP_DT_IS:
      case Z3_OP_DT_RECOGNISER: return test(term);
      case Z3_OP_UNINTERPRETED: return write_.call(plainNameOf(term.decl()), parts);
      default: return std::nullopt;
    }
  }

  bool isMl() const { return write_.spelling.curried; }

  Text built(const std::string& name, const Exprs& fields) {
    if (isMl() && name.starts_with("List."))
      return fields.empty() ? Text{"[]"} : Text{write_.all(fields, " :: ", kProduct), kSum};
    if (name.starts_with("List."))
      return {fields.empty() ? "empty" : "cons(" + write_.all(fields) + ")"};
    if (name.starts_with('(') || name == "none")
      return fields.empty() ? Text{"none"} : Text{write_(fields[0], kAtom)};
    if (name.starts_with('['))
      return {(isMl() ? "(" : "[") + write_.all(fields) + (isMl() ? ")" : "]")};
    if (isMl() && !name.starts_with('{'))
      return {fields.empty() ? name : name + " (" + write_.all(fields) + ")",
              fields.empty() ? kAtom : kPrefix};
    return {(name.starts_with('{') ? "{" : name + "@{") + write_.all(fields) + "}"};
  }

  /// Of the constructor with that name, where `it` is the field that `accessor` takes.
  static std::string patternFor(const std::string& name, const z3::sort& sort,
                                const std::string& accessor = "") {
    std::vector<std::string> fields;
    for (unsigned k = 0; k < Z3_get_datatype_sort_num_constructors(sort.ctx(), sort); ++k) {
      const z3::func_decl constructor(sort.ctx(),
                                      Z3_get_datatype_sort_constructor(sort.ctx(), sort, k));
      if (constructor.name().str() != name) continue;
      for (unsigned i = 0; i < constructor.arity(); ++i)
        fields.emplace_back(accessor == fmt::format("{}.{}", name, i) ? "it" : "_");
    }
    const std::string head = name.starts_with('[') ? "" : name + (fields.empty() ? "" : " ");
    return fields.size() < 2 ? fmt::format("{}{}", head, fmt::join(fields, ""))
                             : fmt::format("{}({})", head, fmt::join(fields, ", "));
  }

  Text field(const z3::func_decl& accessor, const z3::expr& owner) {
    const std::string name = accessor.name().str();
    if (name.starts_with("as ")) return {write_(owner, kAtom)};
    if (isMl() && name.starts_with("List."))
      return write_.call(name == "List.tail" ? "List.tl" : "List.hd", {owner});
    if (isMl() && !name.starts_with('{')) {
      const std::string pattern =
          patternFor(name.substr(0, name.rfind('.')), owner.get_sort(), name);
      if (pattern == "(it, _)" || pattern == "(_, it)")
        return write_.call(pattern == "(it, _)" ? "fst" : "snd", {owner});
      return {"(match " + write_(owner) + " with " + pattern + " -> it)"};
    }
    const std::string text = write_(owner, kAtom);
    if (name == "List.tail") return {"tail(" + text + ")"};
    return {text + (name == "List.head" ? ".front()" : name.substr(name.rfind('.')))};
  }

  Text test(const z3::expr& term) {
    z3::context& context = term.ctx();
    std::string name =
        z3::func_decl(context, Z3_get_decl_func_decl_parameter(context, term.decl(), 0))
            .name()
            .str();
    const std::string subject = write_(term.arg(0), kAtom);
    if (isMl() && name.starts_with("List."))
      return {subject + (name == "List.nil" ? " = []" : " <> []"), kComparison};
    if (name.starts_with("List."))
      return {(name == "List.nil" ? "" : "!") + subject + ".empty()", kPrefix};
    if (name.starts_with('(')) name = name.substr(1, name.size() - 2);
    if (!isMl()) return {subject + " istype " + name, kComparison};
    const std::string pattern = patternFor(name, term.arg(0).get_sort());
    if (pattern == name) return {subject + " = " + name, kComparison};
    return {"(match " + subject + " with " + pattern + " -> true | _ -> false)"};
  }

  Text onList(const Lists::Symbol& symbol, const z3::expr& call) {
    using enum ListFunction;
    static const std::map<ListFunction, std::string> kMlNames{{Size, "length"},
                                                              {Get, "nth"},
                                                              {SomeOf, "exists"},
                                                              {AllOf, "for_all"},
                                                              {Reduce, "fold_left"}};
    const std::string name =
        isMl() && kMlNames.contains(symbol.function)
            ? kMlNames.at(symbol.function)
            : plainNameOf(call.decl()).substr(std::string_view("List.").size());
    Exprs parts = argumentsOf(call);
    if (symbol.function == Append)
      return {write_.all(parts, isMl() ? " @ " : " ++ ", kProduct), kSum};
    if (isMl() && !symbol.functor) return write_.call("List." + name, parts);
    if (symbol.function == Fill || symbol.function == Range)
      return {"List::" + name + "(" + write_.all(parts) + ")"};
    if (symbol.function == Take || symbol.function == Drop) std::swap(parts[0], parts[1]);
    const std::string list = write_(parts[0], kAtom);
    const std::string head = list + "." + name + "(";
    if (!symbol.functor) return {head + write_.all({parts.begin() + 1, parts.end()}) + ")"};
    const std::string start = symbol.function != Reduce ? ""
                              : isMl()                  ? write_(parts[1], kAtom) + " "
                                                        : write_(parts[1]) + ", ";
    const std::string level = ++lambdas_ > 1 ? std::to_string(lambdas_) : "";
    Exprs own;
    for (const char* stem : {"it", "total"}) {
      if (own.empty() || symbol.function == Reduce) {
        own.push_back(parts[own.size()] =
                          call.ctx().constant((stem + level).c_str(),
                                              symbol.functor->parameters[own.size()].get_sort()));
      }
    }
    const std::string body =
        write_(substituted(symbol.functor->body, symbol.functor->parameters, parts));
    --lambdas_;
    const std::string names = write_.all({own.rbegin(), own.rend()}, isMl() ? " " : ", ");
    for (const z3::expr& bound : own)
      std::erase_if(variables_[plainNameOf(bound.decl())],
                    [&](const z3::expr& other) { return z3::eq(other, bound); });
    if (isMl())
      return {fmt::format("List.{} (fun {} -> {}) {}{}", name, names, body, start, list), kPrefix};
    return {fmt::format("{}{}fn({}) => {})", head, start, names, body)};
  }

  const Lists& lists_;
  InfixWriter write_;
  int lambdas_ = 0;
  std::map<std::string, Exprs> variables_;
};

}  // namespace

StuckAt accountOf(const z3::expr& goal, const Lists& lists, const Spelling& spelling) {
  Writer writer(lists, spelling);
  StuckAt stuck;
  for (const z3::expr& known : conjunctsOf(goal.arg(0))) stuck.given.push_back(writer.line(known));
  stuck.goal = writer.line(goal.arg(1));
  return stuck;
}

}  // namespace cinch::verifier::conditions
