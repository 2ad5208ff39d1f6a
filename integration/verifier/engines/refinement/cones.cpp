#include "integration/verifier/engines/refinement/cones.h"

#include <ranges>

namespace cinch::verifier::symbolic {
namespace {

constexpr std::size_t kRecentConstraints = 6;
constexpr std::size_t kMostFactsKept = 24;
/// Each search has a cost of its own, which so many places share.
constexpr std::size_t kPlacesInAGroup = 4;

}  // namespace

std::vector<Fact> usefulFacts(std::vector<Fact> facts, const z3::expr& head,
                              const Vocabulary& vocabulary) {
  if (std::ranges::all_of(facts, &Exprs::empty, &Fact::subjects)) return facts;
  std::set<unsigned> used;
  const auto use = [&](const z3::expr& formula) {
    for (const z3::expr& variable : vocabulary.variablesIn({formula})) used.insert(variable.id());
  };
  use(head);
  for (const Fact& fact : facts) {
    if (fact.subjects.empty() && fact.role != Fact::Role::Range) use(fact.formula);
  }
  for (Fact& fact : facts | std::views::reverse) {
    if (std::ranges::none_of(fact.subjects,
                             [&](const z3::expr& subject) { return used.contains(subject.id()); }))
      continue;
    fact.subjects.clear();
    use(fact.formula);
  }
  std::erase_if(facts, [](const Fact& fact) { return !fact.subjects.empty(); });
  return facts;
}

const Forgetting::Ages& Forgetting::agesIn(const z3::expr& formula) {
  const auto [entry, added] = ages_.try_emplace(formula.id(), formula, Ages());
  for (const z3::expr& variable : added ? vocabulary_.variablesIn({formula}) : Exprs()) {
    entry->second.second.push_back(vocabulary_.ageOf(variable));
  }
  return entry->second.second;
}

/// A constraint is taken to be about its youngest variable, and a call about those that it is the
/// first to mention.
std::vector<Fact> Forgetting::operator()(const std::vector<Fact>& facts, const z3::expr& head) {
  // The variables that each fact brings in are those from this age on.
  Ages newFrom{0};
  for (const Fact& fact : facts) {
    const Ages& ages = agesIn(fact.formula);
    newFrom.push_back(std::max(newFrom.back(), ages.empty() ? 0 : ages.back() + 1));
  }
  std::set<std::size_t> wanted(agesIn(head).begin(), agesIn(head).end());
  std::vector<Fact> kept;
  std::size_t constraints = 0;
  for (std::size_t i = facts.size(); i-- > 0;) {
    const Fact::Role role = facts[i].role;
    const Ages& ages = agesIn(facts[i].formula);
    const auto isAboutIt = [&](std::size_t age) {
      return wanted.contains(age) &&
             (role == Fact::Role::Call ? age >= newFrom[i] : age == ages.back());
    };
    const bool recent = role == Fact::Role::Constraint && ++constraints <= kRecentConstraints;
    const bool marksAQuery = head.is_false() && i + 1 == facts.size();
    if (role == Fact::Role::Entry || recent || marksAQuery ||
        (kept.size() < kMostFactsKept && std::ranges::any_of(ages, isAboutIt))) {
      kept.push_back(facts[i]);
      wanted.insert(ages.begin(), ages.end());
    }
  }
  return {kept.rbegin(), kept.rend()};
}

Cones::Cones(const std::vector<Clause>& clauses, const Vocabulary& vocabulary) : clauses_(clauses) {
  for (const auto& [body, head, place] : clauses) {
    (head.is_false() ? queries_[place] : rules_[head.decl().id()]).push_back(callees_.size());
    std::vector<unsigned>& callees = callees_.emplace_back();
    for (const z3::expr& term : subtermsOf(body)) {
      if (isCall(term, vocabulary)) callees.push_back(term.decl().id());
    }
  }
}

void Cones::descend(const Place* place, const std::function<bool(std::size_t)>& enter) const {
  Numbers waiting;
  const auto await = [&](const auto& table, const auto& key) {
    if (table.contains(key)) waiting = std::move(waiting) + table.at(key);
  };
  await(queries_, place);
  // An exact encoding has queries of no place, through which any place may fail.
  await(queries_, nullptr);
  while (!waiting.empty()) {
    const std::size_t number = waiting.back();
    waiting.pop_back();
    if (!enter(number)) continue;
    for (const unsigned callee : callees_[number]) await(rules_, callee);
  }
}

std::vector<Clause> Cones::of(const std::vector<const Place*>& places) const {
  std::set<std::size_t> reached;
  for (const Place* place : places) {
    descend(place, [&](std::size_t number) { return reached.insert(number).second; });
  }
  std::vector<Clause> cone;
  for (const std::size_t number : reached) cone.push_back(clauses_[number]);
  return cone;
}

std::vector<std::vector<const Place*>> Cones::apart(const std::vector<const Place*>& places) const {
  Graph linked(places.size());
  std::map<std::size_t, std::size_t> owners;
  for (std::size_t i = 0; i < places.size(); ++i) {
    descend(places[i], [&](std::size_t number) {
      if (clauses_[number].body.empty()) return false;
      const auto [owner, added] = owners.try_emplace(number, i);
      connect(linked, owner->second, i);
      return added;
    });
  }
  const std::vector<Component> numbers = componentsOf(linked);
  std::map<std::size_t, std::vector<const Place*>> components;
  for (std::size_t i = 0; i < places.size(); ++i)
    components[numbers[i].number].push_back(places[i]);
  std::vector<std::vector<const Place*>> groups;
  for (const auto& [root, component] : components) {
    if (groups.empty() || groups.back().size() + component.size() > kPlacesInAGroup)
      groups.emplace_back();
    groups.back() = std::move(groups.back()) + component;
  }
  return groups;
}

}  // namespace cinch::verifier::symbolic
