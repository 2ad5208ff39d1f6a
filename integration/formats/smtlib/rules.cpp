#include "integration/formats/smtlib/rules.h"

#include <algorithm>

#include "rewrite/formula.h"
#include "rewrite/print.h"

namespace cinch {
namespace {

/// That `text`, or with `denied` its negation, holds for all values of the variables of rules.
Assertion readOpen(const SExpr& text, bool denied, Declarations& declarations) {
  TermBank& bank = declarations.signature().bank();
  TermReader reader = declarations.reader({});
  Assertion assertion;
  for (const auto& [name, sort] : declarations.ruleVariables()) {
    reader.bind(name, assertion.variables.emplace_back(bank.newVariable(name, sort)));
  }
  try {
    assertion.body = reader.read(text, bank.boolSort());
    declarations.defineInstances();
  } catch (const IllFormed& error) {
    text.fail(error.what());
  } catch (const PolymorphicRecursion& error) {
    text.fail(error.what());
  }
  if (denied) assertion.body = negation(assertion.body);
  const Statement opened = assertion.body.is(Op::Forall) ? statementOf(assertion.body)
                                                         : Statement{true, {}, assertion.body};
  append(assertion.variables, opened.variables);
  assertion.body = opened.body;
  std::erase_if(assertion.variables,
                [&](Term variable) { return !occursIn(variable, assertion.body); });
  return assertion;
}

/// A relation by itself asks for any fact of it.
Assertion denialOf(const SExpr& subject, Declarations& declarations) {
  Signature& signature = declarations.signature();
  const auto named = subject.isSymbol() ? signature.functionsNamed(subject.text)
                                        : std::span<FunctionTemplate* const>();
  if (named.size() != 1 || named[0]->domain.empty() || !named[0]->parameters.empty()) {
    return readOpen(subject, true, declarations);
  }
  if (!named[0]->range->isBool()) subject.fail("expected a relation");
  Assertion assertion;
  for (const Sort sort : named[0]->domain)
    assertion.variables.push_back(signature.bank().newVariable("x", sort));
  assertion.body =
      negation(signature.bank().make(signature.instantiate(*named[0], {}), assertion.variables));
  return assertion;
}

/// Counts the heads of the clauses that a formula stands for.
class HeadCounter {
 public:
  /// The fewest and the most in a clause.
  using Range = std::pair<int, int>;

  explicit HeadCounter(const Definitions& definitions) : definitions_(definitions) {}

  /// Of `formula`, or if not `positive`, of its negation.
  Range of(Term formula, bool positive) {
    TermMap<Range>& known = known_.at(positive ? 1 : 0);
    if (const auto found = known.find(formula); found != known.end()) return found->second;
    const Range range = count(formula, positive);
    return known[formula] = range;
  }

 private:
  /// Also of a relation in a place where no clause has one.
  static constexpr int kMany = 2;

  bool mentionsARelation(std::span<const Term> terms) const {
    return std::ranges::any_of(
        definitions_.reachableFrom(functionsOf(terms)),
        [&](const Symbol* function) { return definitions_.find(function) == nullptr; });
  }

  Range count(Term formula, bool positive) {
    if (formula.is(Op::Not)) return of(formula[0], !positive);
    if (formula.is(Op::And) || formula.is(Op::Or))
      return joined(formula.arguments(), positive, formula.is(Op::And) == positive);
    if (!mentionsARelation(Terms{formula})) return {0, 0};
    if (formula.is(Op::Ite) && !mentionsARelation(formula.arguments().first(1)))
      return joined(formula.arguments().subspan(1), positive, true);
    if (formula.is(Op::Forall)) {
      const Range inside = of(bodyAt(formula, freshBoundVariables(formula)), positive);
      // No head can say that there is some fact.
      return positive || inside.second == 0 ? inside : Range{kMany, kMany};
    }
    if (!formula.is(Op::Function) || mentionsARelation(formula.arguments())) return {kMany, kMany};
    if (const Definition* macro = definitions_.find(formula.symbol())) {
      known_.at(positive ? 1 : 0)[formula] = {kMany, kMany};
      return of(macro->body, positive);
    }
    return positive ? Range{1, 1} : Range{0, 0};
  }

  Range joined(std::span<const Term> parts, bool positive, bool conjoined) {
    Range whole{conjoined ? kMany : 0, 0};
    for (const Term part : parts) {
      const auto [fewest, most] = of(part, positive);
      whole = conjoined ? Range{std::min(whole.first, fewest), std::max(whole.second, most)}
                        : Range{std::min(whole.first + fewest, kMany),
                                std::min(whole.second + most, kMany)};
    }
    return whole;
  }

  const Definitions& definitions_;
  std::array<TermMap<Range>, 2> known_;
};

/// A query asks what the rules derive. That is whether they contradict its denial only if each rule
/// has one head, the denial has none, and a model has nothing to choose but the relations. Empty if
/// that is so, and else why not.
std::string flawIn(const Assertion& clause, int heads, const Declarations& declarations) {
  const Definitions& definitions = declarations.definitions();
  const Term formula = declarations.constants()(clause.body);
  const std::string what = heads == 0            ? "the query"
                           : clause.name.empty() ? "a rule"
                                                 : "the rule " + quoted(clause.name);
  for (const Symbol* function : definitions.reachableFrom(functionsOf(formula))) {
    if (definitions.find(function) == nullptr && !declarations.isRelation(function))
      return what + " mentions " + quoted(function->name) + ", which is no relation";
  }
  const auto [fewest, most] = HeadCounter(definitions).of(formula, true);
  if (formula.is(Op::True) || (fewest == heads && most == heads)) return {};
  return what + (fewest < heads ? " has no relation as its head" : " is not Horn");
}

}  // namespace

Assertion readRule(const SExpr& command, Declarations& declarations) {
  Assertion rule = readOpen(command[1], false, declarations);
  if (command.size() > 2 && command[2].isSymbol()) rule.name = command[2].text;
  return rule;
}

Goal goalOfQuery(const SExpr& subject, std::vector<Assertion> rules, Declarations& declarations) {
  rules.push_back(denialOf(subject, declarations));
  for (const Assertion& rule : rules) {
    std::string flaw = flawIn(rule, &rule == &rules.back() ? 0 : 1, declarations);
    if (!flaw.empty()) return {.horn = true, .unsupported = std::move(flaw)};
  }
  Goal goal = goalOf(rules, nullptr, declarations);
  goal.horn = true;
  return goal;
}

}  // namespace cinch
