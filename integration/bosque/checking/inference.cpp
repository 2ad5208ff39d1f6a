#include "integration/bosque/checking/inference.h"

#include <algorithm>

namespace cinch::bosque {
namespace {

using Role = Procedure::Role;

}  // namespace

Inference::Inference(Encoding& encoding, const CallSites& sites)
    : encoding_(encoding), sites_(sites), guesses_(encoding, sites) {
  for (Procedure& procedure : encoding.procedures) writable_[&procedure] = &procedure;
  for (const Fold& fold : encoding.folds) folds_.emplace(fold.owner, &fold);
}


/// A lambda is seen from the traversal that uses it.
Chain Inference::contextOf(Site site) const {
  Chain chain{site};
  while (true) {
    const Procedure* root = chain.front().procedure;
    const std::vector<Site>& callers = sites_.callersOf(root);
    if (callers.size() != 1 || !(root->is(Role::Visit) || callers.front().procedure->is(Role::Visit))) return chain;
    chain.insert(chain.begin(), callers.front());
  }
}

void Inference::learnEntries(const Procedure& procedure, const Budget& budget) {
  if (budget.spent() || !entriesLearnt_.insert(procedure.component.number).second) return;
  const Procedures& members = sites_.componentOf(&procedure);
  for (const Procedure* member : members) {
    for (const Site& site : sites_.callersOf(member)) learnEntries(*site.procedure, budget);
  }
  std::vector<Duty> duties;
  std::vector<std::pair<Exprs*, Exprs>> guessed;
  for (const Procedure* member : members) {
    const std::vector<Site>& callers = sites_.callersOf(member);
    const auto fromOutside = [](const Site& site) { return site.procedure->is(Role::Entry); };
    if (!member->is(Role::Function) || std::ranges::any_of(callers, fromOutside)) continue;
    Exprs* facts = &writable_.at(member)->atEntry;
    guessed.emplace_back(facts, guesses_.atEntry(*member));
    for (const Site& site : callers) {
      duties.push_back({facts, [this, site, member](Query& query) {
        const Step call = query.follow(contextOf(site));
        query.assume(call.guard);
        return substituted(member->atEntry, member->parameters, call.arguments);
      }});
    }
  }
  for (auto& [facts, formulas] : guessed) *facts = std::move(formulas);
  if (!weed(duties, budget)) entriesLearnt_.erase(procedure.component.number);
}

void Inference::learnAbout(const Procedure& procedure, const Budget& budget) {
  if (procedure.is(Role::Library) || procedure.is(Role::Validity)) return;
  if (budget.spent() || !returnsLearnt_.insert(procedure.component.number).second) return;
  const Procedures& members = sites_.componentOf(&procedure);
  learnEntries(procedure, budget);
  for (const Procedure* member : members) {
    for (const Step& step : member->body.steps) {
      if (step.is(Step::Kind::Call) || step.is(Step::Kind::Visit)) learnAbout(*step.callee, budget);
    }
  }
  std::vector<Duty> duties;
  for (const Procedure* member : members) {
    for (auto [entry, end] = folds_.equal_range(member); entry != end; ++entry) addDuties(*entry->second, duties);
    if (!member->is(Role::Function) || !member->component.recursive) continue;
    Exprs* facts = &writable_.at(member)->atReturn;
    *facts = guesses_.atReturn(*member);
    duties.push_back({facts, [member](Query& query) {
      const Instance instance = query.enter(*member, member->parameters);
      query.pass(instance.steps);
      query.assume(instance.result == instance.value);
      return member->atReturn;
    }});
  }
  if (!weed(duties, budget)) returnsLearnt_.erase(procedure.component.number);
  for (const Procedure* member : members) {
    for (auto [entry, end] = folds_.equal_range(member); entry != end; ++entry) {
      const Fold& fold = *entry->second;
      fold.owner->body.steps[fold.index + 2].formula =
          substituted(allOf(encoding_.context, fold.visit->atEntry), {fold.accumulator, fold.prefix}, {fold.result, fold.list});
    }
  }
}

void Inference::addDuties(const Fold& fold, std::vector<Duty>& duties) {
  Exprs* facts = &fold.visit->atEntry;
  *facts = guesses_.atTurn(fold);
  const auto arrive = [&fold](Query& query) { query.assume(query.follow({{fold.owner, fold.index}}).guard); };
  const Lists& lists = encoding_.lists;
  const z3::expr nil = lists.nil(fold.list.get_sort());
  duties.push_back({facts, [=, &fold](Query& query) {
    arrive(query);
    return substituted(*facts, {fold.accumulator, fold.prefix}, {fold.start, nil});
  }});
  const z3::expr longer = encoding_.lists.append(fold.prefix, lists.cons(fold.element, nil));
  duties.push_back({facts, [=, &fold](Query& query) {
    arrive(query);
    query.pass(query.enter(*fold.visit, joined(fold.visit->parameters, fold.visit->locals)).steps);
    return substituted(*facts, {fold.accumulator, fold.prefix}, {fold.next, longer});
  }});
}

bool Inference::weed(const std::vector<Duty>& duties, const Budget& budget) {
  for (std::size_t next = 0, quiet = 0; quiet < duties.size(); next = (next + 1) % duties.size()) {
    quiet = weed(duties[next], budget) ? 0 : quiet + 1;
  }
  return !budget.spent();
}

/// Returns whether it dropped any.
bool Inference::weed(const Duty& duty, const Budget& budget) {
  Exprs& facts = *duty.facts;
  if (facts.empty()) return false;
  const std::size_t before = facts.size();
  Query query(encoding_, budget);
  Exprs claims = duty.prepare(query);
  query.unfold(1);
  while (!claims.empty() && !query.proves(allOf(encoding_.context, claims))) {
    const std::optional<z3::model> model = query.model();
    std::vector<bool> keep;
    for (const z3::expr& claim : claims) keep.push_back(!model || !model->eval(query.view().of(claim), true).is_false());
    const bool oneByOne = std::ranges::count(keep, false) == 0;
    Exprs keptFacts;
    Exprs keptClaims;
    for (std::size_t i = 0; i < claims.size(); ++i) {
      if (!(oneByOne ? query.proves(claims[i]) : keep[i])) continue;
      keptFacts.push_back(facts[i]);
      keptClaims.push_back(claims[i]);
    }
    facts = std::move(keptFacts);
    claims = std::move(keptClaims);
    if (oneByOne) break;
  }
  return facts.size() < before;
}

}  // namespace cinch::bosque
