#include "integration/verifier/engines/refinement/signatures.h"

#include <fmt/format.h>

#include "integration/verifier/engines/logic/infix.h"

namespace cinch::verifier::symbolic {
namespace {

/// If `conjunct`, it gets the parentheses that it needs beside `&&`.
std::string infixOf(const z3::expr& term, const Vocabulary& vocabulary, bool conjunct = false) {
  InfixWriter write(kMlSpelling, [&](const z3::expr& part) -> std::optional<InfixWriter::Text> {
    if (!vocabulary.isVariable(part)) return std::nullopt;
    return InfixWriter::Text{vocabulary.labelOf(part)};
  });
  return write(term, conjunct ? InfixWriter::kAnd : InfixWriter::kLoose);
}

/// The meaning of a predicate that was inlined is made of its clauses, and repeats itself.
z3::expr tidied(const z3::expr& formula) {
  constexpr unsigned kMilliseconds = 200;
  z3::context& context = formula.ctx();
  const z3::tactic simplify(context, "simplify");
  z3::goal goal(context);
  goal.add(formula);
  const z3::tactic tidy =
      z3::try_for(z3::repeat(simplify & z3::tactic(context, "ctx-solver-simplify"), 3),
                  kMilliseconds) |
      simplify;
  return tidy(goal)[0].as_expr();
}

class SignatureWriter {
 public:
  SignatureWriter(Subtyping& subtyping, Vocabulary& vocabulary, const z3::expr_vector& model)
      : subtyping_(subtyping), vocabulary_(vocabulary) {
    for (const z3::expr& equation : model) {
      const z3::expr matrix = equation.is_quantifier() ? equation.body() : equation;
      if (matrix.is_eq()) meanings_.emplace(matrix.arg(0).decl().id(), matrix);
    }
  }

  std::string operator()(const Summary& summary) {
    const Function& function = *summary.fixed[0]->function;
    known_.clear();
    letters_ = 0;
    const Row& entry = summary.entry;
    Row exit = summary.exit;
    exit.labels = {"v"};
    for (std::size_t i = entry.parts.size() + 1 - exit.parts.size(); i < entry.parts.size(); ++i) {
      exit.labels.push_back(entry.labels[i] + "'");
    }
    Exprs context = summary.context;
    const std::vector<std::string> varying = describe(entry, context);
    std::vector<std::string> parts;
    auto next = varying.begin();
    for (std::size_t i = 1; i < summary.fixed.size(); ++i) {
      const Parameter& parameter = function.parameters[i - 1];
      const Symbolic& fixed = summary.fixed[i];
      if (!fixed) {
        parts.push_back(*next++);
        continue;
      }
      const bool said = parameter.type->kind <= Kind::Bool && isReadable(fixed->term()) &&
                        infixOf(fixed->term(), vocabulary_) != parameter.name;
      parts.push_back(
          refined(parameter.name, grouped(parameter.type),
                  said ? parameter.name + " = " + infixOf(fixed->term(), vocabulary_) : ""));
    }
    const std::vector<std::string> before(next, varying.end());
    if (summary.loops) context = summary.context;
    const std::vector<std::string> after = describe(exit, context);
    parts.push_back(unnamed(after[0]));
    std::string line = fmt::format("{} : {}\n", function.name, fmt::join(parts, " -> "));
    if (before.empty()) return line;
    return line + fmt::format("  from {} to {}\n", fmt::join(before, ", "),
                              fmt::join(after.begin() + 1, after.end(), ", "));
  }

  std::vector<std::string> factsAboutResultOf(const Summary& summary) {
    known_.clear();
    Exprs context = summary.context;
    describe(summary.entry, context);
    if (summary.loops) context = summary.context;
    Row exit = summary.exit;
    exit.labels = {summary.fixed[0]->function->name};
    return factsOf(exit, context);
  }

 private:
  /// With those about the elements of its lists.
  std::vector<std::string> factsOf(const Row& row, Exprs context) {
    Path path;
    const std::size_t age = vocabulary_.age();
    Symbolics values = subtyping_.assume(row, context, path);
    context = std::move(context) + subtyping_.measuresOf(values, path);
    std::vector<std::string> facts;
    for (const z3::expr& conjunct : conjunctsOf(row, context)) {
      const Exprs variables = vocabulary_.variablesIn({conjunct});
      if (!variables.empty() && vocabulary_.ageOf(variables.back()) >= age)
        facts.push_back(infixOf(conjunct, vocabulary_, true));
    }
    visitOpen(values, [&](const Symbolic& list) {
      if (!list->is(Node::Form::Hidden) || !hasSize(list->type) || hasTag(list->type) ||
          !around_.insert(list->refinement).second)
        return;
      Row items = list->refinement->rows.back();
      items.labels = {"value"};
      const std::vector<std::string> inner = factsOf(items, list->context);
      const std::string& length = vocabulary_.labelOf(list->term());
      if (!inner.empty())
        facts.push_back(fmt::format("{} in {{(Any where {})*}}",
                                    length.substr(length.find(' ') + 1), fmt::join(inner, " && ")));
      around_.erase(list->refinement);
    });
    return facts;
  }

  static std::string grouped(Type type) {
    const bool compound = type->is(Kind::Function) ||
                          (type->isProduct() && type->name.find(" * ") != std::string::npos);
    return compound ? "(" + type->name + ")" : type->name;
  }

  static std::string refined(const std::string& name, const std::string& type,
                             const std::string& formula) {
    return formula.empty() ? name + ":" + type : fmt::format("{{{}:{} | {}}}", name, type, formula);
  }

  static std::string unnamed(const std::string& described) {
    return described.starts_with('{') ? described : described.substr(described.find(':') + 1);
  }

  /// Whether it is short, is in the user's names, and says more than that a length is one.
  bool isReadable(const z3::expr& term) const {
    constexpr std::size_t kLongestFormula = 100;
    const std::string text = infixOf(term, vocabulary_);
    const Exprs variables = vocabulary_.variablesIn({term});
    const auto isNameless = [&](const z3::expr& variable) {
      const std::string& label = vocabulary_.labelOf(variable);
      return label.substr(label.find(' ') + 1).starts_with(kNameless) || label.starts_with("tag ");
    };
    const bool obvious = variables.size() == 1 &&
                         text == "0 <= " + vocabulary_.labelOf(variables[0]) &&
                         text.starts_with("0 <= len ");
    return text.size() <= kLongestFormula && !obvious && text != "0 = 0" &&
           std::ranges::none_of(variables, isNameless);
  }

  /// Those that are new, and so say something that was not said before.
  Exprs conjunctsOf(const Row& row, const Exprs& arguments) {
    if (!row.predicate || !meanings_.contains(row.predicate->id())) return {};
    const z3::expr& equation = meanings_.at(row.predicate->id());
    Exprs values = arguments;
    for (unsigned i = 0; i < arguments.size(); ++i) {
      values[Z3_get_index_value(equation.ctx(), equation.arg(0).arg(i))] = arguments[i];
    }
    Exprs found;
    for (Exprs waiting{tidied(equation.arg(1).substitute(vectorOf(equation.ctx(), values)))};
         !waiting.empty();) {
      const z3::expr formula = waiting.back();
      waiting.pop_back();
      for (unsigned i = formula.is_and() ? formula.num_args() : 0; i-- > 0;)
        waiting.push_back(formula.arg(i));
      if (!formula.is_and() && !formula.is_true() && isReadable(formula) &&
          known_.insert(infixOf(formula, vocabulary_)).second) {
        found.push_back(formula);
      }
    }
    return found;
  }

  /// Each part, with the conjuncts whose latest variable is its own. `context` gets their measures.
  std::vector<std::string> describe(const Row& row, Exprs& context) {
    Path path;
    const std::size_t age = vocabulary_.age();
    const Symbolics values = subtyping_.assume(row, context, path);
    std::vector<std::size_t> ends;
    for (const Symbolic& value : values) {
      const Exprs measures = subtyping_.measuresOf({value}, path);
      ends.push_back(measures.empty() ? 0 : vocabulary_.ageOf(measures.back()) + 1);
      context = std::move(context) + measures;
    }
    std::vector<std::vector<std::string>> formulas(values.size());
    for (const z3::expr& conjunct : values.empty() ? Exprs() : conjunctsOf(row, context)) {
      const Exprs variables = vocabulary_.variablesIn({conjunct});
      const std::size_t last = variables.empty() ? 0 : vocabulary_.ageOf(variables.back());
      const auto owner = std::ranges::find_if(ends, [&](std::size_t end) { return end > last; });
      if (last < age || owner == ends.end()) continue;
      formulas[owner - ends.begin()].push_back(infixOf(conjunct, vocabulary_, true));
    }
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < values.size(); ++i) {
      parts.push_back(refined(row.labels[i], typeOf(*values[i]),
                              fmt::format("{}", fmt::join(formulas[i], " && "))));
    }
    return parts;
  }

  std::vector<std::string> describeInner(Row row, Exprs& context) {
    while (row.labels.size() < row.parts.size()) {
      row.labels.push_back(fmt::format("x{}", ++letters_));
    }
    return describe(row, context);
  }

  std::string typeOf(const Node& value) {
    const Type type = value.type;
    if (!value.is(Node::Form::Hidden) || !around_.insert(value.refinement).second)
      return grouped(type);
    const std::set<std::string> outside = known_;
    const int letters = letters_;
    const std::vector<Row>& rows = value.refinement->rows;
    Exprs context = value.context;
    std::string text = type->name;
    if (type->is(Kind::Function)) {
      const std::vector<std::string> arguments = describeInner(rows[Template::kArguments], context);
      text = fmt::format("({} -> {})", fmt::join(arguments, " -> "),
                         unnamed(describeInner(rows[Template::kResult], context)[0]));
    } else if (type->isMutable() || type->name.ends_with(" list") ||
               type->name.ends_with(" option")) {
      Row items = rows.back();
      if (type->is(Kind::Array)) items.labels = {"index"};
      const std::vector<std::string> parts = describeInner(items, context);
      const std::string& item = parts[type->is(Kind::Array) ? 1 : 0];
      if (!item.starts_with('{')) letters_ = letters;
      text = unnamed(item) + type->name.substr(type->name.rfind(' '));
    }
    known_ = outside;
    around_.erase(value.refinement);
    return text;
  }

  Subtyping& subtyping_;
  Vocabulary& vocabulary_;
  std::map<unsigned, z3::expr> meanings_;
  std::set<std::string> known_;
  std::set<const Template*> around_;
  int letters_ = 0;
};

}  // namespace

std::string signaturesOf(Encoding& encoding, Vocabulary& vocabulary, const z3::expr_vector& model) {
  std::multimap<std::size_t, const Summary*> inOrder;
  for (const Summary& summary : encoding.summaries()) {
    const Function& function = *summary.fixed[0]->function;
    if (!function.name.empty()) inOrder.emplace(function.offset, &summary);
  }
  SignatureWriter write(encoding.subtyping(), vocabulary, model);
  std::set<std::string> written;
  std::string text;
  for (const auto& [offset, summary] : inOrder) {
    if (const std::string line = write(*summary); written.insert(line).second) text += line;
  }
  return text;
}

std::map<std::size_t, std::string> resultsIn(Encoding& encoding, Vocabulary& vocabulary,
                                             const z3::expr_vector& model) {
  SignatureWriter writer(encoding.subtyping(), vocabulary, model);
  std::map<std::size_t, std::string> results;
  for (const Summary& summary : encoding.summaries()) {
    const Function& function = *summary.fixed[0]->function;
    const std::vector<std::string> facts =
        function.name.empty() ? std::vector<std::string>() : writer.factsAboutResultOf(summary);
    if (!facts.empty())
      results.emplace(function.offset, fmt::format("{}", fmt::join(facts, " && ")));
  }
  return results;
}

}  // namespace cinch::verifier::symbolic
