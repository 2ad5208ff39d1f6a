#include "integration/hosts/lean/question.h"

#include <fmt/format.h>

#include <regex>

#include "integration/hosts/lean/theory/operators.h"
#include "prover/goal/goal_builder.h"
#include "rewrite/formula.h"

namespace cinch::lean {
namespace {

constexpr double kSecondsForTests = 0.5;

Term withVariablesFree(Term formula) {
  const Statement statement = statementOf(formula);
  return statement.universal ? statement.body : formula;
}

/// The functions that `formula` reaches and that have no definition.
Symbols opaqueIn(Term formula, const Definitions& definitions) {
  Symbols functions = definitions.reachableFrom(functionsOf(formula));
  std::erase_if(functions,
                [&](const Symbol* function) { return definitions.find(function) != nullptr; });
  return functions;
}

}  // namespace

Question::Question(const OpenGoal& goal, Theory& theory, Solver& solver)
    : open_(goal), theory_(theory), solver_(solver) {
  for (const Term variable : variablesOf(goal.formula())) {
    const Term guard = theory.validity(variable, *theory.vocabulary.declaredTypeOf(variable));
    if (!guard.is(Op::True)) guards_.push_back(guard);
  }
  needed_ = neededGuards();
  addFacts();
}

/// An earlier theorem counts only if it brings in no further function of the user's.
void Question::addFacts() {
  const Symbols reached = theory_.definitions.reachableFrom(functionsOf(open_.formula()));
  const auto isForeign = [&](const Symbol* function) {
    const Constant* constant = theory_.vocabulary.constantOf(function);
    return !holds(reached, function) && constant != nullptr && !constant->library;
  };
  const Json answer = theory_.vocabulary.ask({{"ask", "facts"}, {"goal", open_.situation.goal}});
  for (const Json& fact : answer.is_null() ? Json::array() : answer.at("facts")) {
    for (const Json& form : fact.at("forms")) {
      const Term formula = theory_.tryToRead(form);
      // One that speaks of the goal's own variables is among its hypotheses.
      if (!formula || !formula.isGround() ||
          (!fact.at("given").get<bool>() && std::ranges::any_of(functionsOf(formula), isForeign)))
        continue;
      facts_[assumptions_.emplace_back(withVariablesFree(formula))] = fact.at("text");
    }
  }
  theory_.defineAllIn(assumptions_);
  for (const Term law : theory_.lawsAmong(reached)) assumptions_.push_back(withVariablesFree(law));
}

/// A guard is a burden where a hypothesis is wanted at a number that comes out of a datatype. So
/// if there is one, tests choose which guards are needed. Without the others the goal is still
/// true.
Terms Question::neededGuards() {
  const Term formula = open_.formula();
  const auto isOnANumber = [](Term guard) { return guard.is(Op::AtMost); };
  const auto storesNumbers = [](Sort sort) {
    return std::ranges::any_of(sort->constructors, [](const Symbol* constructor) {
      return std::ranges::any_of(constructor->domain, &SortNode::isInt);
    });
  };
  if (guards_.empty() ||
      (std::ranges::all_of(guards_, isOnANumber) &&
       std::ranges::none_of(sortsWithin(theory_.definitions.withEquations({formula})),
                            storesNumbers)))
    return guards_;
  Prover prover(theory_.vocabulary.bank(), solver_, theory_.definitions,
                {.seconds = kSecondsForTests});
  const auto test = [&](const Terms& guards) {
    return prover.test({.formula = implies(guards, formula)});
  };
  const Tester::Result bare = test({});
  if (bare == Tester::Result::Passed) return {};
  Terms guards = guards_;
  if (bare == Tester::Result::Unclear) {
    std::erase_if(guards,
                  [&](Term guard) { return !isOnANumber(guard) || isStored(guard[1], formula); });
    return guards;
  }
  for (std::size_t i = guards.size(); i-- > 0;) {
    Terms fewer = guards;
    eraseAt(fewer, i);
    const Tester::Result result = test(fewer);
    if (result == Tester::Result::Passed ||
        (result == Tester::Result::Unclear && !guards[i].is(Op::AtMost)))
      guards = fewer;
  }
  return guards;
}

Goal Question::goalWith(const Terms& guards) const {
  Goal goal{.formula = implies(guards, open_.formula()), .variables = open_.variables};
  goal.placeholders = opaqueIn(goal.formula, theory_.definitions);
  return goal;
}

Outcome Question::decide(double seconds, bool plain) {
  Options options{.seconds = seconds,
                  .only = mayRefute_ ? Options::Only::Both : Options::Only::Prove,
                  .trustDefinitions = true};
  options.parameters.closedForms = options.parameters.observers = options.parameters.sizes = !plain;
  Prover prover(theory_.vocabulary.bank(), solver_, theory_.definitions, options);
  // The second search also tries it the other way.
  for (const Term guard : plain ? Terms() : guards_) {
    if (guard.is(Op::AtMost) && !isStored(guard[1], open_.formula())) addNew(needed_, guard);
  }
  Goal goal = goalWith(needed_);
  // Theorems rule out no counterexample, which would have to be shown to meet them. But they may
  // be all that is known of an opaque symbol.
  if (!goal.placeholders.empty() || prover.test(goal) != Tester::Result::Failed)
    goal.assumptions = assumptions_;
  Outcome outcome = prover.decide(goal);
  if (const Knowledge* knowledge = outcome.theorem ? prover.prepare(goal, {}) : nullptr)
    order_ = knowledge->session.library.rules().order();
  mayRefute_ =
      mayRefute_ && (outcome.verdict != Verdict::Refuted || needed_.size() < guards_.size());
  if (outcome.verdict != Verdict::Refuted || needed_.size() == guards_.size()) return outcome;
  needed_ = guards_;
  return decide(seconds, plain);
}

std::optional<std::string> Question::confirm(const Counterexample& counterexample,
                                             const Channel& channel) const {
  const Notation& write = open_.situation.write;
  std::string values;
  std::string arguments;
  for (const Json& local : open_.locals) {
    std::string text = local.contains("hypothesis")       ? "?_"
                       : local.at("instance").get<bool>() ? "inferInstance"
                                                          : "Nat";
    if (local.at("value").get<bool>()) continue;
    if (local.contains("variable")) {
      const Term variable = theory_.vocabulary.variable(local.at("variable"));
      text = write(counterexample.witness.values(variable), write.typeOf(variable));
    }
    if (!local.contains("hypothesis") && !local.at("instance").get<bool>())
      values += fmt::format("\n  {} := {}", local.at("name").get<std::string>(), text);
    arguments += text == "?_" ? " ?_" : " (" + text + ")";
  }
  std::vector<std::string> hints;
  for (const Symbol* function : theory_.definitions.reachableFrom(functionsOf(open_.formula()))) {
    const Constant* constant = theory_.vocabulary.constantOf(function);
    if (constant == nullptr || constant->library) continue;
    addNew(hints, constant->reference);
  }
  const std::string tactic = fmt::format(
      "intro h; refine absurd (@h{}) ?_ <;> first | decide +kernel | {} <;> done | {} | (repeat "
      "constructor) <;> done | (intro h; cases h <;> {})",
      arguments, withList("simp", hints), withList("grind", hints), withList("grind", hints));
  const auto goals = channel.run(Channel::denialOf(open_.situation.goal), tactic);
  if (!goals || !goals->empty()) return std::nullopt;
  return "the goal is false" + (values.empty() ? "" : " at" + values);
}

std::string Question::describeFailure(const Outcome& outcome) const {
  const auto shown = [&](const Terms& formulas,
                         const std::function<std::string(const Notation&)>& text) -> std::string {
    try {
      Notation write = open_.situation.write;
      write.setAliases(outcome.aliases);
      const Term all = conjunction(theory_.vocabulary.bank(), formulas);
      for (const Term variable : variablesOf(formulas)) {
        if (!write.isNamed(variable)) write.declare(variable, all);
      }
      for (const Term skolem : subtermsWith(formulas, Op::Skolem))
        write.bind(skolem, write.newName("w"), theory_.vocabulary.usualTypeOf(skolem.sort()));
      return text(write);
    } catch (const Untranslatable&) {
      return "";
    }
  };
  std::string report = "no proof was found (" + outcome.reason + ")";
  if (outcome.stuck) {
    const auto& [clause, hypotheses] = outcome.stuck->forms.front();
    Terms all = clause.premises;
    append(all, hypotheses);
    all.push_back(clause.conclusion);
    report += shown(all, [&](const Notation& write) {
      std::string text = "\n\nIt is stuck at";
      for (std::size_t i = 0; i + 1 < all.size(); ++i) {
        if (!write.withoutTruisms(all[i]).is(Op::True))
          text +=
              (i < all.size() - 1 - outcome.stuck->forms.front().hypotheses.size() ? "\n  h : "
                                                                                   : "\n  ih : ") +
              write(all[i]);
      }
      return text + "\n  ⊢ " + write(all.back());
    });
  }
  std::string lemmas;
  for (const Term lemma : outcome.suggestions) {
    if (lemma.isGround() || !opaqueIn(lemma, theory_.definitions).empty()) continue;
    const Term closed = lemma.bank().bind(Op::Forall, variablesOf(lemma), lemma);
    lemmas += shown({}, [&](const Notation& write) { return "\n  " + write(closed); });
  }
  if (!lemmas.empty()) report += "\n\nThese lemmas pass its tests, and may help:" + lemmas;
  std::vector<std::string> opaque;
  for (const Symbol* function : opaqueIn(open_.formula(), theory_.definitions)) {
    const Constant* constant = theory_.vocabulary.constantOf(function);
    if (constant != nullptr)
      addNew(opaque,
             constant->kind == Constant::Kind::Opaque ? constant->pattern : constant->reference);
  }
  if (!opaque.empty())
    report += fmt::format("\n\nIt has no definition for {}", fmt::join(opaque, ", "));
  return std::regex_replace(report, std::regex("cinchHole[0-9]+_"), "_");
}

}  // namespace cinch::lean
