#include "integration/verifier/engines/conditions/inference.h"

#include <algorithm>

namespace cinch::verifier::conditions {
namespace {

using Care = Query::Care;
using Role = Procedure::Role;

/// All is guessed anew once, in this round, when Z3 has more room, the other arithmetic and
/// exact products.
constexpr int kSecondLook = 1;
constexpr std::int64_t kStepsForATurn = 600000;

}  // namespace

Inference::Inference(Encoding& encoding, const CallSites& sites, Induction& induction)
    : encoding_(encoding), sites_(sites), induction_(induction), guesses_(encoding, sites) {
  for (Procedure& procedure : encoding.procedures) writable_[&procedure] = &procedure;
  for (const Fold& fold : encoding.folds) folds_[fold.owner].push_back(&fold);
}

std::vector<bool> Inference::Slot::subsumed(const std::vector<bool>& dropped) const {
  std::vector<const Inequality*> standing(guesses.size());
  for (std::size_t i = 0; i < guesses.size(); ++i) {
    const std::optional<Inequality>& inequality = guesses[i].inequality;
    if (inequality && !dropped[i]) standing[i] = &*inequality;
  }
  return subsumedAmong(standing);
}

void Inference::Slot::publish() const {
  facts->clear();
  const std::vector<bool> idle = subsumed(std::vector<bool>(guesses.size()));
  for (std::size_t i = 0; i < guesses.size(); ++i) {
    if (!idle[i]) facts->push_back(guesses[i].formula);
  }
}

/// A lambda is seen from the traversal that uses it.
Chain Inference::contextOf(Site site) const {
  Chain chain{site};
  while (true) {
    const Procedure* root = chain.front().procedure;
    const std::vector<Site>& callers = sites_.callersOf(root);
    if (callers.size() != 1 ||
        !(root->is(Role::Visit) || callers.front().procedure->is(Role::Visit))) {
      return chain;
    }
    chain.insert(chain.begin(), callers.front());
  }
}

bool Inference::needsWork(Group& group, const Budget& budget) {
  if (budget.spent() || group.active) return false;
  if (group.settled && *group.settled < kSecondLook && budget.round >= kSecondLook) group = {};
  return group.active = !group.settled;
}

void Inference::learnEntries(const Procedure& procedure, const Budget& budget) {
  Group& group = entries_[procedure.component.number];
  if (!needsWork(group, budget)) return;
  const Procedures& members = sites_.componentOf(&procedure);
  for (const Procedure* member : members) {
    for (const Site& site : sites_.callersOf(member)) learnEntries(*site.procedure, budget);
  }
  for (const Procedure* member : group.slots.empty() && !budget.spent() ? members : Procedures()) {
    addEntry(*writable_.at(member), group);
  }
  houdini(group, budget);
}

void Inference::learnAbout(const Procedure& procedure, const Budget& budget) {
  Group& group = returns_[procedure.component.number];
  if (procedure.is(Role::Library) || procedure.is(Role::Validity) || !needsWork(group, budget)) {
    return;
  }
  const Procedures& members = sites_.componentOf(&procedure);
  learnEntries(procedure, budget);
  for (const Procedure* member : members) {
    for (const Step& step : member->body.steps) {
      if (step.is(Step::Kind::Call) || step.is(Step::Kind::Visit)) learnAbout(*step.callee, budget);
    }
  }
  for (const Procedure* member : group.slots.empty() && !budget.spent() ? members : Procedures()) {
    for (const Fold* fold : folds_[member]) addFold(*fold, group, budget);
    // A value that stands in the place of its call needs no contract.
    const bool named = !z3::eq(member->body.result, member->body.value);
    if (member->is(Role::Function) && named) addReturn(*writable_.at(member), group);
  }
  houdini(group, budget);
}

void Inference::addEntry(Procedure& procedure, Group& group) {
  const std::vector<Site>& callers = sites_.callersOf(&procedure);
  const auto fromOutside = [](const Site& site) { return site.procedure->is(Role::Entry); };
  if (!procedure.is(Role::Function) || std::ranges::any_of(callers, fromOutside)) return;
  Slot& slot = group.slots.emplace_back(Slot{&procedure.atEntry, guesses_.atEntry(procedure)});
  for (const Site& site : callers) {
    // The calls from outside are the cheapest to check, and rule out the most.
    const auto position = site.procedure->component == procedure.component ? group.duties.end()
                                                                           : group.duties.begin();
    group.duties.insert(position,
                        {&slot, [this, site, &procedure](Query& query, const Exprs& facts) {
                           const Step call = query.follow(contextOf(site));
                           query.assume(call.guard);
                           return substituted(facts, procedure.parameters, call.arguments);
                         }});
  }
}

void Inference::addReturn(Procedure& procedure, Group& group) {
  Slot& slot = group.slots.emplace_back(Slot{&procedure.atReturn, guesses_.atReturn(procedure)});
  group.duties.push_back({&slot,
                          [&procedure](Query& query, const Exprs& facts) {
                            const Instance instance = query.enter(procedure, procedure.parameters);
                            query.pass(instance.steps);
                            query.assume(instance.result == instance.value);
                            return facts;
                          },
                          true});
}

void Inference::addFold(const Fold& fold, Group& group, const Budget& budget) {
  Slot& slot = group.slots.emplace_back(Slot{&fold.visit->atEntry, guesses_.atTurn(fold), &fold});
  // Gives the owner's arguments.
  const auto arrive = [this, &fold](Query& query) {
    const Step visit = query.follow(contextOf({fold.owner, fold.index}));
    query.assume(visit.guard);
    return visit.arguments;
  };
  const Exprs& parameters = fold.visit->parameters;
  Lists& lists = encoding_.lists;
  const z3::expr nil = lists.nil(fold.list.get_sort());
  group.duties.push_back({&slot, [=, &fold](Query& query, const Exprs& facts) {
                            return substituted(fold.at(facts, fold.start, nil), parameters,
                                               arrive(query));
                          }});
  const z3::expr longer = lists.append(fold.prefix, lists.cons(fold.element, nil));
  // That a turn keeps an equation between data may itself take an induction, or a proved assertion.
  Exprs lemmas;
  for (const Guess& guess : budget.round < kSecondLook ? std::vector<Guess>() : slot.guesses) {
    if (!guess.asked || !guess.formula.is_eq() || !guess.formula.arg(0).is_datatype()) continue;
    const z3::expr kept = implied(guess.formula, fold.at({guess.formula}, fold.next, longer)[0]);
    if (induction_.proves(kept, budget.part(0, kStepsForATurn))) lemmas.push_back(kept);
  }
  group.duties.push_back(
      {&slot, [=, &fold](Query& query, const Exprs& facts) {
         const Exprs arguments = arrive(query);
         query.pass(query.enter(*fold.visit, joined(arguments, fold.visit->locals)).steps);
         for (const z3::expr& lemma : substituted(lemmas, parameters, arguments))
           query.assume(lemma);
         return substituted(fold.at(facts, fold.next, longer), parameters, arguments);
       }});
}

void Inference::houdini(Group& group, const Budget& budget) {
  const auto publish = [&](bool guesses) {
    for (const Slot& slot : group.slots) {
      (guesses ? slot : Slot{slot.facts, {}}).publish();
      if (slot.fold != nullptr) slot.fold->conclude();
    }
  };
  std::size_t quiet = 0;
  for (std::size_t next = 0; quiet < group.duties.size() && !budget.spent();
       next = (next + 1) % group.duties.size()) {
    if (quiet == 0) publish(true);
    quiet = houdini(group.duties[next], budget) ? 0 : quiet + 1;
  }
  // Guesses that are not through must not be taken for facts.
  const bool through = quiet == group.duties.size() && !budget.spent();
  publish(through);
  if (through) {
    group.settled = budget.round;
    ++progress_;
  }
  group.active = false;
}

/// For each guess of `slot`, whether its claim cannot be shown. The query holds on to all the
/// guesses as they were, so what is dropped here is dropped rightly.
std::vector<bool> Inference::failing(const Slot& slot, const Exprs& claims, Query& query,
                                     const Budget& budget) {
  std::vector<bool> dropped(claims.size());
  std::vector<bool> settled(claims.size());
  for (bool progress = true; progress && !budget.spent();) {
    const std::vector<bool> subsumed = slot.subsumed(dropped);
    std::vector<Care> cares(claims.size(), Care::None);
    for (std::size_t i = 0; i < claims.size(); ++i) {
      if (!settled[i]) cares[i] = subsumed[i] ? Care::LookUp : Care::Prove;
    }
    if (std::ranges::count(cares, Care::Prove) == 0) break;
    const std::optional<std::vector<bool>> doubts = query.doubts(claims, cares);
    progress = false;
    for (std::size_t i = 0; i < claims.size(); ++i) {
      if (doubts ? !(*doubts)[i] : cares[i] != Care::Prove) continue;
      const bool holds = (!doubts && query.proves(claims[i])) ||
                         (slot.guesses[i].asked && query.proves(claims[i], true));
      // A later model has to agree with it, or would cast doubt on those that follow from it.
      if (holds && slot.guesses[i].inequality) query.assume(claims[i]);
      dropped[i] = !holds && !budget.spent();
      settled[i] = progress = true;
    }
  }
  return dropped;
}

/// Returns whether it dropped any guess.
bool Inference::houdini(const Duty& duty, const Budget& budget) {
  std::vector<Guess>& guesses = duty.slot->guesses;
  if (guesses.empty()) return false;
  const bool hasty = budget.round < kSecondLook;
  Query query(encoding_, budget, hasty ? Arithmetic::Relaxed : budget.arithmetic(),
              hasty ? Multiplication::Opaque : Multiplication::Exact);
  Exprs formulas;
  for (const Guess& guess : guesses) formulas.push_back(guess.formula);
  const Exprs claims = duty.prepare(query, formulas);
  query.unfold(1);
  for (const z3::expr& equation :
       duty.ofResult ? Exprs() : induction_.equationsFor(claims, budget)) {
    query.assume(equation);
  }
  const std::vector<bool> dropped = failing(*duty.slot, claims, query, budget);
  std::size_t position = 0;
  return std::erase_if(guesses, [&](const Guess& /*guess*/) { return dropped[position++]; }) > 0;
}

}  // namespace cinch::verifier::conditions
