#include "integration/hosts/lean/goals.h"

#include <fmt/format.h>

#include "rewrite/formula.h"
#include "rewrite/predicates.h"

namespace cinch::lean {
namespace {

constexpr int kMostSteps = 24;

bool isLogical(Term formula, const Theory& theory) {
  Terms all{formula};
  for (const Symbol* function : theory.definitions.reachableFrom(functionsOf(formula))) {
    if (const Definition* definition = theory.definitions.find(function))
      append(all, Terms{definition->head(), definition->body});
  }
  return anySubterm(all, [](Term part) { return part.is(Op::Forall) || isInductive(part); });
}

/// The name of the user's statement that `formula` calls, if it is to be unfolded.
std::optional<std::string> abbreviationIn(Term formula, const Theory& theory) {
  const Term atom = atomOf(formula);
  const Constant* constant = theory.vocabulary.constantOf(atom.symbol());
  const Definition* definition = theory.definitions.find(atom.symbol());
  if (constant == nullptr || constant->library || !theory.isWrapper(atom.symbol()) ||
      !constant->result->isProp() || !isLogical(definition->body, theory)) {
    return std::nullopt;
  }
  return constant->reference;
}

/// Whether it is an inductive predicate that only wraps what its one rule says.
bool hasOneForm(Term formula) {
  const std::vector<InductiveRule>& rules = formula.symbol()->rules;
  return rules.size() == 1 && !holds(functionsOf(rules[0].premises), formula.symbol());
}

Term readOrNull(const Json& term, Theory& theory) {
  const Term formula = theory.tryToRead(term);
  if (formula) theory.defineAllIn({formula});
  return formula;
}

void readInto(OpenGoal& goal, const Json& shown, Theory& theory) {
  Situation& situation = goal.situation;
  situation.facts.clear();
  goal.variables.clear();
  goal.locals = shown.at("locals");
  for (const Json& local : goal.locals) {
    const std::string name = local.at("name");
    situation.write.reserve(name);
    if (local.contains("variable") && !local.at("value").get<bool>()) {
      const Term variable =
          goal.variables.emplace_back(theory.vocabulary.variable(local.at("variable")));
      situation.write.bind(variable, name, theory.vocabulary.declaredTypeOf(variable));
    }
    if (const Term fact = readOrNull(local.value("hypothesis", Json()), theory))
      situation.facts.emplace_back(fact, name);
  }
  goal.claim = readOrNull(shown.at("target"), theory);
}

/// The tactics that would bring the goal nearer to its form, the most likely first.
std::vector<std::string> stepsFor(const OpenGoal& goal, const Json& shown, const Theory& theory) {
  Notation names = goal.situation.write;
  std::vector<std::string> steps;
  std::string binders;
  for (const Json& binder : shown.at("binders")) {
    const std::string name = binder.at("name");
    binders += " " + names.newName(!name.empty()                    ? name
                                   : binder.at("proof").get<bool>() ? "h"
                                                                    : "x");
  }
  if (!binders.empty()) steps.push_back("intro" + binders);
  if (!goal.claim) return steps;
  if (goal.claim.is(Op::Equal) && goal.claim[0].sort()->kind == SortKind::Function)
    steps.push_back("funext " + names.newName("x"));
  if (hasOneForm(goal.claim)) steps.emplace_back("constructor");
  if (const auto name = abbreviationIn(goal.claim, theory)) steps.push_back("unfold " + *name);
  if (isLogical(goal.claim, theory) && shown.at("negated").get<bool>())
    steps.push_back("intro " + names.newName("h"));
  for (const Json& local : goal.locals) {
    const std::string name = local.at("name");
    const auto fact =
        std::ranges::find(goal.situation.facts, name, &std::pair<Term, std::string>::second);
    if (fact == goal.situation.facts.end()) continue;
    if (const auto unfolded = abbreviationIn(fact->first, theory))
      steps.push_back(fmt::format("unfold {} at {}", *unfolded, name));
    if (hasOneForm(fact->first)) steps.push_back("cases " + name);
    const std::string head = local.at("head");
    if (head == "Exists" || (head == "And" && isLogical(fact->first, theory)))
      steps.push_back(fmt::format("obtain ⟨{}, {}⟩ := {}", names.newName(head == "And" ? "h" : "w"),
                                  name, name));
  }
  return steps;
}

}  // namespace

Term OpenGoal::formula() const {
  Terms premises;
  for (const auto& fact : situation.facts) premises.push_back(fact.first);
  return implies(premises, claim);
}

OpenGoal opened(Situation situation, Theory& theory, const Channel& channel) {
  OpenGoal goal{std::move(situation)};
  for (int step = 0;; ++step) {
    if (theory.vocabulary.ask({{"ask", "hidden"}, {"goal", goal.situation.goal}}) == true)
      goal.situation.advance(channel, "expose_names");
    const Json shown = theory.vocabulary.ask({{"ask", "goal"}, {"goal", goal.situation.goal}});
    if (shown.is_null()) throw Untranslatable("the goal is too large or too deep");
    readInto(goal, shown, theory);
    const auto advances = [&](const std::string& tactic) {
      return goal.situation.advance(channel, tactic);
    };
    if (step == kMostSteps || std::ranges::none_of(stepsFor(goal, shown, theory), advances))
      return goal;
  }
}

bool isCompound(Term claim, const Theory& theory) {
  return isPropositional(claim) && claim.isAny(Op::Equal, Op::And) && isLogical(claim, theory);
}

}  // namespace cinch::lean
