#include "integration/verifier/engines/conditions/subgoals.h"

#include <fmt/format.h>

#include <algorithm>
#include <regex>

namespace cinch::verifier::conditions {
namespace {

constexpr std::size_t kLongestLine = 160;
constexpr std::size_t kMostGivens = 6;
/// A term may share its parts, and so be far longer than it is large.
constexpr int kMostSubterms = 120;

/// How tightly each kind of expression binds.
enum Strength : std::uint8_t {
  kLoose,
  kImplication,
  kOr,
  kAnd,
  kComparison,
  kSum,
  kProduct,
  kPrefix,
  kAtom
};

struct Text {
  std::string text;
  Strength strength = kAtom;
};

struct Infix {
  const char* sign;
  Strength strength;
  /// That of its negation, if it has one.
  const char* opposite = nullptr;
};

const Infix* infixOf(const z3::expr& term) {
  static const std::map<Z3_decl_kind, Infix> kAll{{Z3_OP_IMPLIES, {"==>", kImplication}},
                                                  {Z3_OP_OR, {"||", kOr}},
                                                  {Z3_OP_AND, {"&&", kAnd}},
                                                  {Z3_OP_EQ, {"==", kComparison, "!="}},
                                                  {Z3_OP_LE, {"<=", kComparison, ">"}},
                                                  {Z3_OP_LT, {"<", kComparison, ">="}},
                                                  {Z3_OP_GE, {">=", kComparison, "<"}},
                                                  {Z3_OP_GT, {">", kComparison, "<="}},
                                                  {Z3_OP_ADD, {"+", kSum}},
                                                  {Z3_OP_SUB, {"-", kSum}},
                                                  {Z3_OP_MUL, {"*", kProduct}},
                                                  {Z3_OP_IDIV, {"/", kProduct}},
                                                  {Z3_OP_DIV, {"/", kProduct}},
                                                  {Z3_OP_MOD, {"%", kProduct}}};
  const auto found = term.is_app() ? kAll.find(term.decl().decl_kind()) : kAll.end();
  return found == kAll.end() ? nullptr : &found->second;
}

/// Without the marks that keep it apart from others.
std::string plainNameOf(const z3::func_decl& symbol) {
  static const std::regex kMarks(R"(^the |^cinch\.|![0-9]+$|\.[0-9]+$|\(\)$)");
  return std::regex_replace(symbol.name().str(), kMarks, "");
}

class Writer {
 public:
  explicit Writer(const Lists& lists) : lists_(lists) {}

  std::string line(const char* role, const z3::expr& formula) {
    left_ = kMostSubterms;
    std::string text = at(formula);
    if (text.size() > kLongestLine) text = text.substr(0, text.rfind(' ', kLongestLine)) + " ...";
    return fmt::format("    {} {}\n", role, text);
  }

 private:
  std::string at(const z3::expr& term, int least = kLoose) {
    if (--left_ < 0) return "...";
    const Text own = write(term);
    return own.strength < least ? "(" + own.text + ")" : own.text;
  }

  std::string all(const Exprs& terms, const std::string& between = ", ", int least = kLoose) {
    std::string text;
    for (const z3::expr& term : terms) text += (text.empty() ? "" : between) + at(term, least);
    return text;
  }

  /// Two of one name get numbers.
  std::string variable(const z3::expr& term) {
    const std::string name = plainNameOf(term.decl());
    Exprs& namesakes = variables_[name];
    if (!contains(namesakes, term)) namesakes.push_back(term);
    const auto position =
        std::ranges::find(namesakes, term.id(), &z3::expr::id) - namesakes.begin();
    return position == 0 ? name : fmt::format("{}_{}", name, position + 1);
  }

  Text write(const z3::expr& term) {
    if (!term.is_app()) return {"..."};
    if (const std::optional<mpq_class> number = valueOf(term))
      return {number->get_str(), *number < 0 ? kPrefix : kAtom};
    const bool negative = term.is_not() && infixOf(term.arg(0)) != nullptr &&
                          infixOf(term.arg(0))->opposite != nullptr;
    const z3::expr atom = negative ? term.arg(0) : term;
    const Exprs parts = argumentsOf(atom);
    if (applies(term, Z3_OP_ADD)) return sum(parts);
    if (const Infix* infix = infixOf(atom)) {
      return {all(parts, fmt::format(" {} ", negative ? infix->opposite : infix->sign),
                  infix->strength + 1),
              infix->strength};
    }
    if (isVariable(term)) return {variable(term)};
    if (const Lists::Symbol* symbol = lists_.symbolOf(term)) return onList(*symbol, term);
    switch (term.decl().decl_kind()) {
      case Z3_OP_NOT: return {"!" + at(parts[0], kPrefix), kPrefix};
      case Z3_OP_UMINUS: return {"-" + at(parts[0], kAtom), kPrefix};
      case Z3_OP_ITE: {
        std::string text = "if " + at(parts[0]);
        text += " then " + at(parts[1]);
        return {text + " else " + at(parts[2]), kLoose};
      }
      case Z3_OP_DT_CONSTRUCTOR: return built(term.decl().name().str(), parts);
      case Z3_OP_DT_ACCESSOR: return field(term.decl().name().str(), parts[0]);
      case Z3_OP_DT_IS:
      case Z3_OP_DT_RECOGNISER: return test(term);
      default: return {plainNameOf(term.decl()) + (parts.empty() ? "" : "(" + all(parts) + ")")};
    }
  }

  ///   `a + -1 * b` is written `a - b`
  Text sum(Exprs terms) {
    const auto isTakenAway = [](const z3::expr& term) {
      return applies(term, Z3_OP_MUL) && term.num_args() == 2 && valueOf(term.arg(0)) == -1;
    };
    std::ranges::stable_partition(terms, std::not_fn(isTakenAway));
    std::string text;
    for (const z3::expr& term : terms) {
      const bool minus = isTakenAway(term);
      text += minus ? (text.empty() ? "-" : " - ") : (text.empty() ? "" : " + ");
      text += at(minus ? term.arg(1) : term, kProduct);
    }
    return {text, kSum};
  }

  Text built(const std::string& name, const Exprs& fields) {
    if (name.starts_with("List.")) return {fields.empty() ? "empty" : "cons(" + all(fields) + ")"};
    if (name.starts_with('(') || name == "none")
      return fields.empty() ? Text{"none"} : write(fields[0]);
    if (name.starts_with('[')) return {"[" + all(fields) + "]"};
    return {(name.starts_with('{') ? "{" : name + "@{") + all(fields) + "}"};
  }

  Text field(const std::string& name, const z3::expr& owner) {
    if (name.starts_with("as ")) return write(owner);
    const std::string text = at(owner, kAtom);
    if (name == "List.tail") return {"tail(" + text + ")"};
    return {text + (name == "List.head" ? ".front()" : name.substr(name.rfind('.')))};
  }

  Text test(const z3::expr& term) {
    z3::context& context = term.ctx();
    std::string name =
        z3::func_decl(context, Z3_get_decl_func_decl_parameter(context, term.decl(), 0))
            .name()
            .str();
    const std::string subject = at(term.arg(0), kAtom);
    if (name.starts_with("List."))
      return {(name == "List.nil" ? "" : "!") + subject + ".empty()", kPrefix};
    if (name.starts_with('(')) name = name.substr(1, name.size() - 2);
    return {subject + " istype " + name, kComparison};
  }

  Text onList(const Lists::Symbol& symbol, const z3::expr& call) {
    using enum ListFunction;
    const std::string name = plainNameOf(call.decl()).substr(std::string_view("List.").size());
    Exprs parts = argumentsOf(call);
    if (symbol.function == Append) return {all(parts, " ++ ", kProduct), kSum};
    if (symbol.function == Fill || symbol.function == Range)
      return {"List::" + name + "(" + all(parts) + ")"};
    if (symbol.function == Take || symbol.function == Drop) std::swap(parts[0], parts[1]);
    const std::string head = at(parts[0], kAtom) + "." + name + "(";
    if (!symbol.functor) return {head + all({parts.begin() + 1, parts.end()}) + ")"};
    const std::string start = symbol.function == Reduce ? at(parts[1]) + ", " : "";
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
        at(substituted(symbol.functor->body, symbol.functor->parameters, parts));
    --lambdas_;
    const std::string names = all({own.rbegin(), own.rend()});
    for (const z3::expr& bound : own)
      std::erase_if(variables_[plainNameOf(bound.decl())],
                    [&](const z3::expr& other) { return z3::eq(other, bound); });
    return {fmt::format("{}{}fn({}) => {})", head, start, names, body)};
  }

  const Lists& lists_;
  int left_ = kMostSubterms;
  int lambdas_ = 0;
  std::map<std::string, Exprs> variables_;
};

}  // namespace

std::string accountOf(const z3::expr& goal, const Lists& lists) {
  const Exprs known = conjunctsOf(goal.arg(0));
  Writer writer(lists);
  std::string text = "  stuck at\n";
  for (std::size_t i = 0; i < std::min(known.size(), kMostGivens); ++i)
    text += writer.line("given", known[i]);
  if (known.size() > kMostGivens)
    text += fmt::format("    and {} more\n", known.size() - kMostGivens);
  return text + writer.line("to show", goal.arg(1));
}

}  // namespace cinch::verifier::conditions
