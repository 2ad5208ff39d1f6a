#include "integration/formats/smtlib/assertions.h"

#include <algorithm>
#include <set>

#include "rewrite/formula.h"

namespace cinch {
namespace {

std::string nameIn(const SExpr& list, std::size_t first) {
  for (std::size_t i = first; i + 1 < list.size(); ++i) {
    if (list[i].text == ":named") return list[i + 1].symbol();
  }
  return {};
}

/// A pattern has no bearing on meaning, so one that cannot be read is left out.
std::vector<Terms> triggersIn(const SExpr& annotated, TermReader& reader) {
  std::vector<Terms> triggers;
  for (std::size_t i = 2; i + 1 < annotated.size(); ++i) {
    if (annotated[i].text != ":pattern") continue;
    try {
      Terms trigger;
      for (const SExpr& pattern : annotated[i + 1].items) trigger.push_back(reader.read(pattern));
      triggers.push_back(std::move(trigger));
    } catch (const InputError&) {
      return {};
    }
  }
  return triggers;
}

/// Opens the quantifiers at the top of the text, which keeps the user's names for the variables.
Assertion open(const SExpr& text, bool negated, TermReader& reader, TermBank& bank) {
  Assertion assertion;
  std::optional<bool> universal;
  const SExpr* rest = &text;
  const SExpr* annotated = nullptr;
  for (;; rest = &(*rest)[rest->startsWith("not") || rest->startsWith("!") ? 1 : 2]) {
    if (rest->startsWith("not") && rest->size() == 2) {
      negated = !negated;
    } else if ((rest->startsWith("forall") || rest->startsWith("exists")) && rest->size() == 3) {
      const bool forAll = rest->startsWith("forall") != negated;
      if (universal.value_or(forAll) != forAll) break;
      universal = forAll;
      append(assertion.variables, reader.declare((*rest)[1]));
    } else if (rest->startsWith("!") && (universal || (*rest)[1].startsWith("forall"))) {
      if (assertion.name.empty()) assertion.name = nameIn(*rest, 2);
      annotated = rest;
    } else {
      break;
    }
  }
  if (rest->startsWith("!") && assertion.name.empty()) assertion.name = nameIn(*rest, 2);
  const Term body = reader.read(*rest, bank.boolSort());
  if (annotated != nullptr) assertion.triggers = triggersIn(*annotated, reader);
  assertion.universal = universal.value_or(!negated && !body.is(Op::Not));
  assertion.body = negated == assertion.universal ? negation(body) : body;
  return assertion;
}

Assertion readAt(const SExpr& text, bool negated, const Names& parameters,
                 Declarations& declarations) {
  TermReader reader = declarations.reader(declarations.signature().rigid(parameters));
  Assertion assertion;
  try {
    assertion = open(text, negated, reader, declarations.signature().bank());
    if (parameters.empty()) declarations.defineNames(reader);
    declarations.defineInstances();
  } catch (const PolymorphicRecursion&) {
    assertion.body = {};
  } catch (const IllFormed& error) {
    text.fail(error.what());
  }
  assertion.parameters = parameters;
  assertion.negated = negated;
  return assertion;
}

bool hasQuantifier(Term formula) {
  const auto quantifies = [](Term term) {
    return term.is(Op::Forall) || (term.is(Op::Closure) && hasQuantifier(term.symbol()->body));
  };
  return !subtermsWhere(formula, quantifies).empty();
}

/// Notes the functions that have no body here though the script gives them one, and the sorts
/// that are cut short.
void notePlaceholders(Goal& goal, Declarations& declarations) {
  goal.placeholderSorts = declarations.signature().cutSorts();
  if (declarations.undefined().empty() && goal.placeholderSorts.empty()) return;
  Terms formulas = goal.assumptions;
  formulas.push_back(goal.formula);
  if (!goal.placeholderSorts.empty()) goal.shortfall = PolymorphicRecursion().what();
  for (const Symbol* function : declarations.definitions().reachableFrom(functionsOf(formulas))) {
    if (const Definition* definition = declarations.definitions().find(function)) {
      formulas.push_back(definition->body);
    }
    if (!declarations.undefined().contains(function)) continue;
    goal.placeholders.push_back(function);
    goal.shortfall = declarations.undefined().at(function);
  }
  // Assumptions and quantifiers are confirmed by proofs, which do not show what they touch.
  const bool binds = std::ranges::any_of(formulas, hasQuantifier);
  goal.incomplete =
      goal.incomplete || (!goal.shortfall.empty() && (binds || !goal.assumptions.empty()));
}

/// One that holds at every sort says more than the denial of a conjecture does. It is taken for
/// one only if it has the look of one, and then stays an assumption too.
const Assertion* conjectureAmong(std::span<const Assertion> assertions,
                                 const Definitions& definitions) {
  std::vector<const Statement*> candidates;
  for (const Assertion& assertion : assertions) {
    if (!assertion.holdsAtEverySort() || !assertion.variables.empty())
      candidates.push_back(&assertion);
  }
  const std::optional<std::size_t> position = likeliestConjecture(candidates, definitions);
  return position ? static_cast<const Assertion*>(candidates[*position]) : nullptr;
}

}  // namespace

Assertion readFormula(const SExpr& formula, bool negated, Declarations& declarations) {
  // `(assert (not (par ...)))` states a polymorphic conjecture.
  const bool inside =
      formula.startsWith("not") && formula.size() == 2 && formula[1].startsWith("par");
  const auto [parameters, text] = declarations.splitParameters(inside ? formula[1] : formula);
  Assertion assertion = readAt(*text, negated != inside, parameters, declarations);
  if (!negated || !assertion.universal || !assertion.body) return assertion;
  // A conjecture of the form `exists x. P` has nothing to open.
  const Term denial =
      assertion.variables.empty()
          ? assertion.body
          : assertion.body.bank().bind(Op::Forall, assertion.variables, assertion.body);
  assertion.universal = false;
  assertion.variables.clear();
  assertion.body = negation(denial);
  return assertion;
}

Assertion readAssertion(const SExpr& command, bool negated, Declarations& declarations) {
  // TIP puts attributes before the formula.
  if (command.size() < 2 || (command.size() > 2 && command[1].kind != SExpr::Kind::Keyword)) {
    command.fail("expected one formula after '" + command[0].text + "'");
  }
  Assertion assertion = readFormula(command.items.back(), negated, declarations);
  if (assertion.name.empty()) assertion.name = nameIn(command, 1);
  return assertion;
}

Goal goalOf(std::span<const Assertion> assertions, const Assertion* conjecture,
            Declarations& declarations, const std::vector<const Assertion*>& lemmas) {
  const bool lost =
      std::ranges::any_of(assertions, [](const Assertion& a) { return !a.body && a.negated; });
  if (conjecture == nullptr) conjecture = conjectureAmong(assertions, declarations.definitions());
  Goal unsupported;
  unsupported.unsupported = PolymorphicRecursion().what();
  if (conjecture != nullptr ? !conjecture->body : lost) return unsupported;

  GoalBuilder builder(declarations.signature().bank(), declarations.definitions(),
                      declarations.constants());
  std::vector<const Assertion*> polymorphic;
  Terms formulas;
  for (const Assertion& assertion : assertions) {
    if (&assertion == conjecture) continue;
    if (assertion.body && assertion.holdsAtEverySort()) {
      polymorphic.push_back(&assertion);
    } else if (assertion.body && assertion.parameters.empty()) {
      builder.add(assertion);
      formulas.push_back(assertion.body);
    } else {
      // A second polymorphic denial may fail at other sorts than the conjecture does.
      builder.skip();
    }
  }
  if (conjecture != nullptr) formulas.push_back(conjecture->body);
  if (conjecture != nullptr && conjecture->holdsAtEverySort()) polymorphic.push_back(conjecture);
  const Instances instances = instancesFor(formulas, polymorphic, lemmas, declarations);
  for (const Statement& instance : instances.assumptions) builder.add(instance);
  Goal goal = builder.finish(conjecture);
  goal.hints = instances.hints;
  notePlaceholders(goal, declarations);
  if (!instances.complete) {
    goal.incomplete = true;
    goal.shortfall = "the polymorphic assumptions have more instances than were made";
  }
  return goal;
}

}  // namespace cinch
