#include "integration/smtlib/assertions.h"

#include <algorithm>
#include <set>

#include "rewrite/formula.h"

namespace cinch {
namespace {

/// An instance of a polymorphic assertion can bring in functions at new sorts, without end.
constexpr int kInstantiationRounds = 3;
constexpr std::size_t kMaxInstancesOfOne = 64;

std::string nameIn(const SExpr& list, std::size_t first) {
  for (std::size_t i = first; i + 1 < list.size(); ++i) {
    if (list[i].text == ":named") return list[i + 1].symbol();
  }
  return {};
}

/// Opens the quantifiers at the top of the text, which keeps the user's names for the variables.
Assertion open(const SExpr& text, bool negated, TermReader& reader, TermBank& bank) {
  Assertion assertion;
  std::optional<bool> universal;
  const SExpr* rest = &text;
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
    } else {
      break;
    }
  }
  if (rest->startsWith("!") && assertion.name.empty()) assertion.name = nameIn(*rest, 2);
  const Term body = reader.read(*rest, bank.boolSort());
  assertion.universal = universal.value_or(!negated && !body.is(Op::Not));
  assertion.body = negated == assertion.universal ? negation(body) : body;
  return assertion;
}

Assertion instanceOf(const SExpr& text, bool negated, const SortArguments& sorts,
                     Declarations& declarations) {
  TermReader reader = declarations.reader(sorts);
  Assertion assertion;
  try {
    assertion = open(text, negated, reader, declarations.signature().bank());
    declarations.defineNames(reader);
    declarations.defineInstances();
  } catch (const PolymorphicRecursion&) {
    assertion.body = {};
  } catch (const IllFormed& error) {
    text.fail(error.what());
  }
  return assertion;
}

/// Reads polymorphic formulas again at each choice of sorts that makes them speak of a function
/// in use.
class Monomorphiser {
 public:
  explicit Monomorphiser(Declarations& declarations) : declarations_(declarations) {}

  void use(Term formula) {
    for (const Symbol* function : declarations_.definitions().reachableFrom(functionsOf(formula))) {
      used_.insert(function);
    }
  }

  std::vector<Assertion> newInstances(const Assertion& assertion) {
    std::vector<SortArguments> choices{{}};
    const Symbols own = functionsOf(declarations_.constants()(assertion.body));
    for (const FunctionInstance& generic : declarations_.signature().instances()) {
      if (!generic.arguments.empty() && holds(own, generic.symbol)) extend(choices, generic);
    }
    std::vector<Assertion> instances;
    for (const SortArguments& choice : choices) {
      if (choice.size() != assertion.parameters.size() ||
          !made_.emplace(assertion.text, choice).second) {
        continue;
      }
      instances.push_back(instanceOf(*assertion.text, assertion.negated, choice, declarations_));
      if (!instances.back().body) instances.pop_back();
    }
    return instances;
  }

 private:
  void extend(std::vector<SortArguments>& choices, const FunctionInstance& generic) const {
    for (const auto& [sorts, symbol] : generic.source->instances) {
      for (std::size_t i = 0, known = choices.size(); used_.contains(symbol) && i < known; ++i) {
        SortArguments choice = choices[i];
        const bool fits = std::ranges::equal(
            generic.arguments, sorts,
            [&](Sort pattern, Sort sort) { return Signature::unify(pattern, sort, choice); });
        if (fits && choices.size() < kMaxInstancesOfOne) addNew(choices, choice);
      }
    }
  }

  Declarations& declarations_;
  SymbolSet used_;
  std::set<std::pair<const SExpr*, SortArguments>> made_;
};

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

/// The assumptions that hold at every sort.
std::vector<const Assertion*> polymorphicAmong(const std::vector<Assertion>& assertions,
                                               const Assertion* conjecture) {
  std::vector<const Assertion*> polymorphic;
  for (const Assertion& assertion : assertions) {
    const bool generic =
        !assertion.parameters.empty() && &assertion != conjecture && assertion.body &&
        (assertion.universal || (assertion.variables.empty() && !assertion.negated));
    if (generic) polymorphic.push_back(&assertion);
  }
  return polymorphic;
}

std::vector<Assertion> instancesOf(const std::vector<const Assertion*>& polymorphic,
                                   Monomorphiser& monomorphiser) {
  std::vector<Assertion> instances;
  for (int round = 0; round < kInstantiationRounds; ++round) {
    for (const Assertion* assertion : polymorphic) {
      for (const Assertion& instance : monomorphiser.newInstances(*assertion)) {
        if (instance.body != assertion->body) instances.push_back(instance);
        monomorphiser.use(instance.body);
      }
    }
  }
  return instances;
}

}  // namespace

Assertion readFormula(const SExpr& formula, bool negated, Declarations& declarations) {
  // `(assert (not (par ...)))` states a polymorphic conjecture.
  const bool inside =
      formula.startsWith("not") && formula.size() == 2 && formula[1].startsWith("par");
  const auto [parameters, text] = declarations.splitParameters(inside ? formula[1] : formula);
  Assertion assertion = instanceOf(*text, negated != inside,
                                   declarations.signature().rigid(parameters), declarations);
  assertion.parameters = parameters;
  assertion.text = text;
  assertion.negated = negated != inside;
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

Goal goalOf(const std::vector<Assertion>& assertions, const Assertion* conjecture,
            Declarations& declarations, const std::vector<const Assertion*>& lemmas) {
  const bool lost =
      std::ranges::any_of(assertions, [](const Assertion& a) { return !a.body && a.negated; });
  if (conjecture == nullptr) {
    std::vector<const Statement*> statements;
    for (const Assertion& assertion : assertions) statements.push_back(&assertion);
    if (const auto position = likeliestConjecture(statements, declarations.definitions())) {
      conjecture = &assertions[*position];
    }
  }
  Goal unsupported;
  unsupported.unsupported = PolymorphicRecursion().what();
  if (conjecture != nullptr ? !conjecture->body : lost) return unsupported;

  Monomorphiser monomorphiser(declarations);
  const std::vector<const Assertion*> polymorphic = polymorphicAmong(assertions, conjecture);
  if (!polymorphic.empty() || !lemmas.empty()) {
    for (const Assertion& assertion : assertions) {
      if (assertion.body && assertion.parameters.empty()) monomorphiser.use(assertion.body);
    }
    if (conjecture != nullptr) monomorphiser.use(declarations.constants()(conjecture->body));
  }
  const std::vector<Assertion> instances = instancesOf(polymorphic, monomorphiser);
  GoalBuilder builder(declarations.signature().bank(), declarations.definitions(),
                      declarations.constants());
  for (const Assertion& assertion : assertions) {
    if (&assertion == conjecture) continue;
    // A second polymorphic denial may fail at other sorts than the conjecture does.
    if (assertion.negated && !assertion.parameters.empty()) {
      builder.skip();
    } else {
      builder.add(assertion);
    }
  }
  for (const Assertion& instance : instances) builder.add(instance);
  Goal goal = builder.finish(conjecture);
  for (const Assertion* lemma : lemmas) {
    if (!lemma->body) continue;
    for (const Assertion& instance : monomorphiser.newInstances(*lemma)) {
      if (!instance.universal) goal.hints.push_back(instance.body);
    }
  }
  notePlaceholders(goal, declarations);
  return goal;
}

}  // namespace cinch
