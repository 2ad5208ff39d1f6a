// Closes the goals that an outline does not split further.
#include <fmt/format.h>

#include <numeric>

#include "integration/hosts/lean/replay/replay.h"
#include "prover/search/subgoal/products.h"
#include "rewrite/formula.h"
#include "rewrite/predicates.h"

namespace cinch::lean {
namespace {

/// Each that is named doubles the goals.
constexpr std::size_t kMostSkolemTerms = 4;

Term formulaOf(const Instance& use) {
  return use.values(use.theorem.formula());
}

/// The quantifier that `use` gives an instance of, or null.
const Symbol* instantiatedBy(const Instance& use) {
  const auto* meant = std::get_if<Meant>(&use.theorem.step().rule);
  const bool instantiates = meant != nullptr && meant->binder->op == Op::Forall &&
                            use.theorem.formula() == instantiationOf(meant->binder);
  return instantiates ? meant->binder : nullptr;
}

/// The rule that `use` is an instance of, or null.
const InductiveRule* ruleOf(const Instance& use) {
  const auto* meant = std::get_if<Meant>(&use.theorem.step().rule);
  if (meant == nullptr || meant->binder->rules.empty()) return nullptr;
  return &*std::ranges::find(meant->binder->rules, use.theorem.formula(), cinch::formulaOf);
}

const std::string& referenceOf(const InductiveRule& rule, const Vocabulary& vocabulary) {
  const Symbol* predicate = rule.conclusion.symbol();
  return vocabulary.constantOf(predicate)
      ->rules[static_cast<std::size_t>(&rule - predicate->rules.data())]
      .reference;
}

/// What the bridge tells Z3 about the products and quotients of unknowns in `formulas`, by the
/// names that Lean has for it.
std::vector<std::string> lawsOfProducts(const Terms& formulas) {
  if (dividesByATerm(formulas)) return {"Nat.mod_eq_of_lt", "Nat.div_add_mod"};
  return isNonlinear(formulas) ? Script{"→ Nat.mul_le_mul"} : Script();
}

/// A value of the sort of `variable` that can be written, or else `variable`.
Term anyLike(Term variable, const Situation& situation) {
  const Sort sort = variable.sort();
  if (sort->isInt()) return variable.bank().numeral(0);
  if (sort->isDatatype() && sort->base->domain.empty()) return variable.bank().make(sort->base);
  for (const auto& [split, pattern] : situation.replaced) {
    if (split.sort() == sort) return situation.at(pattern);
  }
  return variable;
}

/// `name` on those values that can be written. It stays general in the others.
std::string applied(std::string name, const std::vector<std::pair<Term, std::string>>& parameters,
                    const Substitution& values, const Situation& situation, const Notation& types,
                    bool byPosition) {
  for (const auto& [variable, parameter] : parameters) {
    try {
      Term value = situation.at(values(variable));
      // The prover leaves a variable as it is where any value will do.
      if (value.is(Op::Variable) && !situation.write.isNamed(value))
        value = anyLike(value, situation);
      name += byPosition ? " " + situation.write.argument(value, types.typeOf(variable))
                         : fmt::format(" ({} := {})", parameter,
                                       situation.write(value, types.typeOf(variable)));
    } catch (const Untranslatable&) {
      byPosition = false;
    }
  }
  return name;
}

}  // namespace

void Replay::chooseClosers(const Situation& situation, const Symbols& functions,
                           const std::vector<Instance>& uses) {
  functions_ = functions;
  std::vector<std::string> global;
  std::vector<std::string> local;
  std::vector<std::string> forGrind;
  std::vector<std::string> library;
  for (const Symbol* function : functions) {
    const Constant* constant = theory_.vocabulary.constantOf(function);
    for (const std::string& hint : constant != nullptr ? constant->hints : Script()) {
      addNew(forGrind, hint);
      if (constant->suitsSimp) addNew(global, hint);
      if (constant->suitsSimp && constant->library) addNew(library, hint);
    }
    if (equations_.contains(function)) append(local, equations_.at(function));
  }
  for (const Instance& use : uses) {
    const Term formula = use.theorem.formula();
    if (const InductiveRule* rule = ruleOf(use))
      addNew(forGrind, referenceOf(*rule, theory_.vocabulary));
    if (stated_.contains(formula)) addNew(local, stated_.at(formula).name);
    if (facts_.contains(formula) && addNew(forGrind, facts_.at(formula)))
      global.push_back(facts_.at(formula));
  }
  Terms formulas;
  for (const Instance& use : uses) formulas.push_back(formulaOf(use));
  for (const Symbol* function : functions) {
    if (const Definition* definition = theory_.definitions.find(function))
      formulas.push_back(definition->body);
  }
  // `grind` refuses what it has no pattern for, and what it knows already.
  const auto accepts = [&](const std::vector<std::string>& hints) {
    return channel_.run(situation.goal, "have : True := by " + withList("grind", hints))
        .has_value();
  };
  std::vector<std::string> untried = forGrind;
  std::erase_if(untried, [&](const std::string& hint) { return suitsGrind_.contains(hint); });
  const bool all = untried.empty() || accepts(untried);
  for (const std::string& hint : untried)
    suitsGrind_[hint] = all || (untried.size() > 1 && accepts({hint}));
  std::erase_if(forGrind, [&](const std::string& hint) { return !suitsGrind_.at(hint); });
  const std::string grind = withList("grind", forGrind);
  const std::string simplifyAll = withList("simp_all", global);
  append(global, local);
  global.emplace_back("*");
  closers_ = {grind, withList("simp", global), simplifyAll + " <;> " + grind,
              withList("simp", global) + " <;> " + grind};
  // The library's lemmas on its own functions no longer apply once those are unfolded.
  if (std::vector<std::string> own = global;
      std::erase_if(own, [&](const std::string& hint) { return holds(library, hint); }) > 0)
    closers_.push_back(withList("simp", own) + " <;> grind");
  if (!isNonlinear(formulas) && !dividesByATerm(formulas)) return;
  append(forGrind, lawsOfProducts(formulas));
  closers_.push_back(withList("grind", forGrind));
  std::erase_if(global, [&](const std::string& hint) { return hint == "*"; });
  append(global, Script{"Nat.mul_comm", "*"});
  closers_.push_back(withList("simp", global));
}

/// By one of the first `closers`.
Replay::Proof Replay::close(const Situation& situation, std::size_t closers, int heartbeats) {
  for (auto closer = closers_.begin();
       closer != closers_.begin() + static_cast<std::ptrdiff_t>(closers); ++closer) {
    const auto goals = channel_.run(situation.goal, *closer, heartbeats);
    if (!goals || !goals->empty()) continue;
    std::rotate(closers_.begin(), closer, closer + 1);
    return Script{closers_.front()};
  }
  return std::nullopt;
}

Replay::Proof Replay::closeLeaf(const Situation& situation, const Cases& leaf) {
  if (situation.isStrong() && !leaf.hypotheses.empty()) return byInstances(situation, leaf);
  // What needs a witness is beyond all of Lean's automation if it is beyond the first try.
  const bool once = situation.isStrong() || std::ranges::any_of(leaf.uses, instantiatedBy);
  Proof proof = close(situation, once ? 1 : closers_.size(), Channel::kFewHeartbeats);
  if (proof || (leaf.uses.empty() && leaf.hypotheses.empty() && situation.inverted.empty() &&
                !situation.isStrong()))
    return proof;
  proof = byWitness(situation, leaf);
  return proof ? proof : byInstances(situation, leaf);
}

/// Where the goal is existential, its witness is among the instances.
Replay::Proof Replay::byWitness(const Situation& situation, const Cases& leaf) {
  for (const Instance& use : leaf.uses) {
    const Symbol* quantifier = instantiatedBy(use);
    if (quantifier == nullptr) continue;
    Situation next = situation;
    try {
      std::string values;
      for (const Term value : use.values(quantifier->bound))
        values += situation.write(situation.at(value)) + ", ";
      if (!next.advance(channel_, "show ∃ _, _; refine ⟨" + values + "?_⟩")) continue;
    } catch (const Untranslatable&) {
      continue;
    }
    next.lines.back().erase(0, next.lines.back().find("refine"));
    if (Proof proof = close(next, 2, Channel::kFewHeartbeats)) return next.then(proof);
  }
  return std::nullopt;
}

/// A tactic that adds the instance to the goal's hypotheses. Empty if Lean needs none.
std::string Replay::instanceOf(const Situation& situation, const Instance& use) const {
  const Notation& write = situation.write;
  if (const auto lemma = stated_.find(use.theorem.formula()); lemma != stated_.end()) {
    const auto& [name, variables, own] = lemma->second;
    std::vector<std::pair<Term, std::string>> parameters;
    for (const Term variable : variables)
      parameters.emplace_back(variable, own(variable, own.typeOf(variable)));
    return "have := " + applied(name, parameters, use.values, situation, own, true);
  }
  const Term formula = situation.at(formulaOf(use));
  if (const InductiveRule* rule = ruleOf(use)) {
    std::string text;
    for (const Term premise : use.values(rule->premises))
      text += write.argument(situation.at(premise)) + " → ";
    return fmt::format("have : {}{} := by intros; apply {} <;> assumption", text,
                       write(situation.at(use.values(rule->conclusion))),
                       referenceOf(*rule, theory_.vocabulary));
  }
  if (const Symbol* quantifier = instantiatedBy(use)) {
    const Term general =
        situation.at(use.values(formula.bank().make(quantifier, quantifier->captured)));
    std::string values;
    for (const Term value : use.values(quantifier->bound))
      values += " " + write.argument(situation.at(value));
    return fmt::format("have := fun (h : {}) => h{}", write(general), values);
  }
  if (const auto* admitted = std::get_if<Admitted>(&use.theorem.step().rule)) {
    // `grind` does not see that `m - k` has the form `n + 2` of a pattern.
    const Constant* constant = theory_.vocabulary.constantOf(admitted->function);
    const Definition* definition = theory_.definitions.find(admitted->function);
    if (constant == nullptr || theory_.isWrapper(constant->symbol) ||
        std::ranges::none_of(constant->parameters, &Type::isNat))
      return {};
    std::string text = "have := " + constant->reference + ".eq_def";
    for (std::size_t i = 0; i < definition->parameters.size(); ++i)
      text += " " + write.argument(situation.at(use.values(definition->parameters[i])),
                                   constant->parameters[i]);
    return text;
  }
  if (facts_.contains(use.theorem.formula()))
    return fmt::format("have : {} := by grind only [{}]", write(formula),
                       facts_.at(use.theorem.formula()));
  if (!std::holds_alternative<Concluded>(use.theorem.step().rule)) return {};
  if (write.withoutTruisms(formula).is(Op::True)) return {};
  // `grind` has no pattern for the bound of a remainder.
  const Terms remainders = subtermsWith(formula, Op::Modulo);
  if (remainders.size() == 1 && subtermsWith(formula, Op::Divide).empty())
    return fmt::format("have := @Nat.mod_lt {} {}", write.argument(remainders[0][0]),
                       write.argument(remainders[0][1]));
  return fmt::format("have : {} := by {}", write(formula),
                     withList("grind", lawsOfProducts({formula})));
}

/// Goes on with a name for the first Skolem term in `terms` that has none. Nothing if there is
/// none.
std::optional<Replay::Proof> Replay::byNamingAWitness(const Situation& situation,
                                                      const Cases& cases, const Terms& terms) {
  Terms skolems = subtermsWith(terms, Op::Skolem);
  std::ranges::stable_sort(skolems, {}, &Term::size);
  std::erase_if(skolems, [&](Term skolem) {
    return situation.write.isNamed(situation.at(skolem)) || holds(situation.unnamed, skolem);
  });
  if (skolems.empty() || situation.unnamed.size() >= kMostSkolemTerms) return std::nullopt;
  const Term skolem = situation.at(skolems.front());
  const Term quantifier = skolem.bank().make(skolem.symbol()->owner, skolem.arguments());
  Situation without = situation;
  without.unnamed.push_back(skolems.front());
  Situation with = situation.child();
  const Terms variables = freshBoundVariables(quantifier);
  std::string pattern;
  std::string claim;
  try {
    claim = situation.write(negation(quantifier));
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const std::string name = with.write.declare(variables[i], bodyAt(quantifier, variables));
      with.write.bind(skolem.bank().make(quantifier.symbol()->skolems[i], skolem.arguments()), name,
                      with.write.typeOf(variables[i]));
      pattern += name + ", ";
    }
  } catch (const Untranslatable&) {
    return follow(without, cases);
  }
  Terms own;
  for (const Symbol* function : quantifier.symbol()->skolems)
    own.push_back(skolem.bank().make(function, skolem.arguments()));
  pattern =
      "⟨" + pattern +
      with.facts.emplace_back(negation(bodyAt(quantifier, own)), with.write.newName("h")).second +
      "⟩";
  const std::string known =
      fmt::format("obtain {} : {} := by {}", pattern, claim, closers_.front());
  if (Situation next = with; next.advance(channel_, known, Channel::kFewHeartbeats))
    return next.then(follow(next.child(), cases));
  const std::string tactic = fmt::format("obtain {} | _ := Classical.em ({})", pattern, claim);
  return descend(situation, tactic, {{{}, with, cases}, {{}, without.child(), cases}});
}

Replay::Proof Replay::byInstances(const Situation& situation, const Cases& leaf) {
  Terms values;
  for (const Instance& use : leaf.uses) {
    const bool stated = stated_.contains(use.theorem.formula()) || ruleOf(use) != nullptr ||
                        instantiatedBy(use) != nullptr;
    if (stated) append(values, use.values(variablesOf(use.theorem.formula())));
  }
  for (const Substitution& change : leaf.hypotheses) {
    for (const auto& binding : change) values.push_back(binding.second);
  }
  if (const auto proof = byNamingAWitness(situation, leaf, values)) return *proof;
  // Only a structure has names for its fields.
  for (const Term field : subtermsWith(values, Op::Selector)) {
    const Term whole = situation.at(field[0]);
    if (whole.is(Op::Variable) && whole.sort()->constructors.size() == 1 &&
        situation.write.isNamed(whole) &&
        !channel_.run(situation.goal, "have := " + situation.write(situation.at(field))))
      return splitValue(situation, leaf, field[0], nullptr);
  }
  Situation given = situation.child();
  for (const std::string& tactic : instancesFor(situation, leaf))
    given.advance(channel_, tactic, Channel::kFewHeartbeats);
  // With their instances at hand, the lemmas themselves only lead `grind` astray.
  std::string lemmas;
  for (const std::string& name : situation.lemmas) lemmas += " " + name;
  for (const Hypothesis& hypothesis : situation.hypotheses)
    lemmas += hypothesis.general.empty() ? "" : " " + hypothesis.name;
  Proof proof;
  if (Situation bare = given; !lemmas.empty() && bare.advance(channel_, "clear" + lemmas))
    proof = bare.then(close(bare, closers_.size(), Channel::kFewHeartbeats));
  if (!proof) proof = given.then(close(given, closers_.size(), Channel::kAmpleHeartbeats));
  if (proof && tidy_) dropIdleLines(situation.goal, *proof, 0, given.lines.size());
  return situation.then(proof);
}

/// Takes from `script` those lines between `begin` and `end` that `goal` is closed without.
void Replay::dropIdleLines(GoalId goal, Script& script, std::size_t begin, std::size_t end) const {
  if (begin == end) return;
  Script shorter = script;
  shorter.erase(shorter.begin() + static_cast<std::ptrdiff_t>(begin),
                shorter.begin() + static_cast<std::ptrdiff_t>(end));
  if (closes(goal, shorter)) {
    script = shorter;
  } else if (end - begin > 1) {
    dropIdleLines(goal, script, std::midpoint(begin, end), end);
    dropIdleLines(goal, script, begin, std::midpoint(begin, end));
  }
}

/// Tactics that add the instances of the hypotheses and the theorems that `leaf` uses.
Script Replay::instancesFor(const Situation& situation, const Cases& leaf) const {
  Script tactics;
  for (const Substitution& change : leaf.hypotheses) {
    for (const Hypothesis& hypothesis : situation.hypotheses) {
      const auto agrees = [&](const Substitution::Binding& binding) {
        return situation.at(change(binding.first)) == situation.at(binding.second);
      };
      if (!std::ranges::all_of(hypothesis.fixed, agrees) || hypothesis.general.empty()) continue;
      try {
        const std::string head =
            hypothesis.measure
                ? " " + situation.write.argument(situation.at(change(hypothesis.measure)),
                                                 &theory_.vocabulary.nat())
                : "";
        addNew(tactics, "have := " + applied(hypothesis.name + head, hypothesis.general, change,
                                             situation, situation.write, false));
      } catch (const Untranslatable&) {
        continue;
      }
    }
  }
  for (const auto& [fact, rule] : situation.inverted) {
    try {
      tactics.push_back(fmt::format("have : {} := by apply {} <;> assumption",
                                    situation.write(situation.at(fact)), rule));
    } catch (const Untranslatable&) {
      continue;
    }
  }
  for (const Instance& use : leaf.uses) {
    try {
      if (const std::string tactic = instanceOf(situation, use); !tactic.empty())
        addNew(tactics, tactic);
    } catch (const Untranslatable&) {
      continue;
    }
  }
  return tactics;
}

}  // namespace cinch::lean
