#include "integration/hosts/dafny/search/selection.h"

#include <ranges>

namespace cinch::dafny {
namespace {

constexpr int kTopTier = 2;
/// Only the hints that are needed already.
constexpr int kNoTier = -1;

Expr demandOf(const Hint& hint) {
  Bank& bank = hint.formula.bank();
  if (hint.is(Hint::Kind::Reveal)) return bank.truth(true);
  const Expr guard = allOf(bank, hint.guards);
  const Expr own = hint.is(Hint::Kind::Call) ? hint.descent : hint.formula;
  return forall(hint.bound,
                both(wellFormed(guard), implies(guard, both(wellFormed(hint.formula), own))));
}

}  // namespace

Selection::Selection(const Conditions& conditions, Model& model)
    : conditions_(conditions), model_(model) {
  for (const Obligation& obligation : conditions.obligations)
    obligations_.push_back(
        {&obligation.facts, obligation.goal, nullptr, &obligation, obligation.amongInvariants});
}

bool Selection::add(const Hint& hint) {
  Entries& neighbours = bySite_[hint.site];
  for (Entry* other : neighbours) {
    if (other->formula != hint.formula || other->guards != hint.guards) continue;
    other->tier = std::min(other->tier, hint.tier);
    return false;
  }
  const bool isClause = hint.site->kind == Site::Kind::LoopHead;
  neighbours.push_back(
      &entries_.emplace_back(Entry{hint,
                                   {isClause && !hint.isTotal(), hint.kind,
                                    isClause ? hint.formula->size : 0, entries_.size()}}));
  entries_.back().number = entries_.size() - 1;
  return true;
}

void Selection::addDuties(Entry& entry) {
  const auto loop = std::ranges::find_if(conditions_.loops, [&](const LoopConditions& one) {
    return one.statement->loop->site == entry.site;
  });
  const bool isClause = loop != conditions_.loops.end();
  const std::vector<Arrival>& arrivals = conditions_.arrivals.at(entry.site);
  const auto [known, added] = factsAt_.try_emplace(entry.site);
  for (const Arrival& arrival : added ? arrivals : std::vector<Arrival>()) {
    Facts& facts = known->second.emplace_back(arrival.facts);
    const Expr always = entry.formula.bank().truth(true);
    facts.push_back({always, {}, entry.site, arrival.state});
    for (const Clause& clause :
         isClause ? loop->statement->loop->invariants : std::vector<Clause>())
      facts.push_back({always, (*arrival.state)(clause.formula)});
  }
  entry.duties.clear();
  if (entry.is(Hint::Kind::Modifies)) return;
  for (const Arrival& arrival : isClause ? std::span(loop->entries) : std::span<const Arrival>())
    entry.duties.push_back({&arrival.facts, (*arrival.state)(entry.formula), &entry});
  const Expr demand = isClause ? wellFormed(entry.formula) : demandOf(entry);
  for (std::size_t i = 0; i < arrivals.size(); ++i)
    entry.duties.push_back(
        {&known->second[i], (*arrivals[i].state)(demand), &entry, nullptr, entry.site});
  for (const Arrival& arrival : isClause ? std::span(loop->turns) : std::span<const Arrival>())
    entry.duties.push_back({&arrival.facts, (*arrival.state)(entry.formula), &entry});
}

std::vector<std::pair<Selection::Entry*, Expr>> Selection::inSightOf(
    const Duty& duty, const std::function<bool(const Entry&)>& chosen) {
  std::vector<std::pair<Entry*, Expr>> found;
  for (const Fact& fact : *duty.facts) {
    if (fact.site == nullptr || !bySite_.contains(fact.site)) continue;
    for (Entry* entry : bySite_.at(fact.site)) {
      const bool later =
          fact.site == duty.within &&
          (duty.owner != nullptr ? entry->rank >= duty.owner->rank : std::get<0>(entry->rank));
      if (entry->dropped || later || !chosen(*entry)) continue;
      Expr& said = entry->facts[fact.state.get()];
      if (!said) said = (*fact.state)(entry->fact());
      found.emplace_back(entry, implies(fact.guard, said));
    }
  }
  return found;
}

bool Selection::prove(Duty& duty, int topTier) {
  if (duty.goal.isTrue()) return (duty.support = Entries()).has_value();
  Query query(model_);
  for (const Fact& fact : *duty.facts) {
    if (fact.formula) query.assume(implies(fact.guard, fact.formula));
  }
  Entries offered;
  Query::Offers all;
  std::optional<Query::Offers> used;
  for (int tier = kNoTier; tier <= topTier && !used; ++tier) {
    const auto more = inSightOf(duty, [&](const Entry& entry) {
      return entry.needed ? tier == kNoTier : entry.tier == tier;
    });
    for (const auto& [entry, formula] : more) {
      offered.push_back(entry);
      all.push_back(query.offer(formula));
    }
    if (tier == kNoTier || !more.empty()) used = query.prove(duty.goal, all);
    // A lemma has few claims, and those that split into many cases deserve the time.
    if (!used && query.exhausted && tier < kTopTier && !more.empty() && duty.owner == nullptr &&
        conditions_.loops.empty())
      used = query.prove(duty.goal, all, Query::kLastEffort);
  }
  if (!used) return false;
  // Each new hint will have to be proved, so see whether it is needed: the last, which are the
  // worst, first.
  const unsigned effort = std::max(Query::kGlance, 3 * query.steps);
  Query::Offers kept = *used;
  for (const std::size_t offer : all) {
    if (offered[offer]->needed) addNew(kept, offer);
  }
  Query::Offers order = *used;
  std::ranges::stable_sort(order, {}, [&](std::size_t offer) {
    return std::pair(offered[offer]->tier, offered[offer]->formula->size);
  });
  for (const std::size_t offer : order | std::views::reverse) {
    if (offered[offer]->needed || !holds(*used, offer)) continue;
    Query::Offers fewer = kept;
    std::erase_if(fewer, [&](std::size_t other) {
      return other == offer || (!offered[other]->needed && !holds(*used, other));
    });
    if (std::optional<Query::Offers> smaller = query.prove(duty.goal, fewer, effort))
      used = std::move(smaller);
  }
  duty.support.emplace();
  for (const std::size_t offer : *used) duty.support->push_back(offered[offer]);
  return true;
}

Stuck Selection::stuckAt(const Duty& duty) {
  Stuck stuck{{}, duty.goal};
  for (const Fact& fact : *duty.facts) {
    if (!fact.guard.isTrue()) continue;
    if (fact.formula) stuck.facts.push_back(fact.formula);
    if (fact.site != nullptr && fact.site->kind != Site::Kind::LoopHead)
      stuck.sites.push_back(fact);
  }
  for (const auto& [entry, formula] : inSightOf(duty, [](const Entry& one) {
         return one.is(Hint::Kind::Invariant) && (one.needed || one.tier < kTopTier);
       }))
    stuck.facts.push_back(formula);
  const auto head =
      std::ranges::find_if(duty.facts->rbegin(), duty.facts->rend(), [](const Fact& fact) {
        return fact.site != nullptr && fact.site->kind == Site::Kind::LoopHead;
      });
  for (const Entry* entry :
       head == duty.facts->rend() || stuck.sites.empty() ? Entries() : bySite_[head->site]) {
    if (!entry->dropped && entry->tier == 0 && entry->formula.is(Op::Forall))
      stuck.hopes.push_back((*stuck.sites.back().state)(entry->formula));
  }
  return stuck;
}

/// Marks what is needed on the way.
std::vector<Selection::Duty*> Selection::activeDuties() {
  std::vector<Duty*> duties;
  const auto need = [&](Entry& entry) {
    if (std::exchange(entry.needed, true)) return;
    if (entry.duties.empty()) addDuties(entry);
    for (Duty& duty : entry.duties) duties.push_back(&duty);
  };
  for (Entry& entry : entries_) entry.needed = false;
  for (Duty& duty : obligations_) duties.push_back(&duty);
  for (Entry& entry : entries_) {
    if (entry.wanted && !entry.dropped) need(entry);
  }
  for (std::size_t i = 0; i < duties.size(); ++i) {
    for (Entry* entry : duties[i]->support.value_or(Entries())) need(*entry);
  }
  return duties;
}

/// The hints that are in use are checked before more is built on them.
Selection::Duty* Selection::nextDuty() {
  std::vector<Duty*> duties = activeDuties();
  std::erase_if(duties, [](const Duty* duty) { return duty->support || duty->failed; });
  const auto first =
      std::ranges::find_if(duties, [](const Duty* duty) { return duty->owner != nullptr; });
  return first != duties.end() ? *first : duties.empty() ? nullptr : duties.front();
}

void Selection::drop(Entry& entry) {
  entry.dropped = true;
  const auto reopen = [&](std::list<Duty>& duties) {
    for (Duty& duty : duties) {
      if (duty.support && holds(*duty.support, &entry)) duty.support.reset();
    }
  };
  reopen(obligations_);
  for (Entry& other : entries_) reopen(other.duties);
}

void Selection::work(Duty& duty, const Helpers& helpers) {
  Entry* owner = duty.owner;
  const bool admitted =
      owner == nullptr || !owner->is(Hint::Kind::Call) || helpers.admits(*owner->formula->callee);
  const bool isStep = owner != nullptr && !owner->is(Hint::Kind::Invariant);
  if (admitted &&
      (prove(duty, kTopTier) ||
       (!isStep && helpers.repair && helpers.repair(stuckAt(duty)) && prove(duty, kTopTier))))
    return;
  if (owner != nullptr) return drop(*owner);
  duty.failed = true;
}

void Selection::run(const Helpers& helpers) {
  while (Duty* duty = nextDuty()) work(*duty, helpers);
}

bool Selection::solve(const Helpers& helpers) {
  for (Entry& entry : entries_) entry.dropped = entry.forbidden;
  for (Duty& duty : obligations_) duty.failed = false;
  run(helpers);
  return std::ranges::none_of(obligations_, &Duty::failed);
}

bool Selection::terminates(const LoopConditions& loop, const Exprs& measure,
                           const Helpers& helpers) {
  const std::size_t before = obligations_.size();
  for (const Arrival& turn : loop.turns)
    obligations_.push_back(
        {&turn.facts,
         decreases((*loop.head.state)(measure), (*turn.state)(measure), loop.heapBefore.bank())});
  run(helpers);
  if (std::ranges::none_of(obligations_ | std::views::drop(before), &Duty::failed)) return true;
  obligations_.resize(before);
  return false;
}

void Selection::prune() {
  Entries order;
  activeDuties();
  for (Entry& entry : entries_) {
    if (entry.needed && !entry.wanted) order.push_back(&entry);
  }
  std::ranges::stable_sort(
      order, {}, [](const Entry* entry) { return std::pair(entry->tier, entry->formula->size); });
  for (Entry* entry : order | std::views::reverse) {
    const std::vector<Duty*> duties = activeDuties();
    if (!entry->needed) continue;
    std::vector<std::pair<Duty*, Duty>> redone;
    entry->dropped = true;
    const bool spare = std::ranges::all_of(duties, [&](Duty* duty) {
      if (duty->owner == entry || !duty->support || !holds(*duty->support, entry)) return true;
      return prove(redone.emplace_back(duty, *duty).second, kNoTier);
    });
    entry->dropped = false;
    for (const auto& [duty, anew] : spare ? redone : decltype(redone)())
      duty->support = anew.support;
  }
  activeDuties();
  for (Entry* entry : order) {
    if (entry->needed) pruneGuards(*entry);
  }
}

void Selection::pruneGuards(Entry& entry) {
  for (std::size_t i = entry.guards.size(); i-- > 0;) {
    Entry bare = entry;
    eraseAt(bare.guards, i);
    addDuties(bare);
    if (!std::ranges::all_of(bare.duties, [&](Duty& duty) { return prove(duty, kNoTier); }))
      continue;
    entry.guards = bare.guards;
    entry.facts.clear();
    entry.duties = std::move(bare.duties);
    for (Duty& duty : entry.duties) duty.owner = &entry;
  }
}

void Selection::widen(int tier, const Helpers& helpers) {
  for (const Duty* duty : activeDuties()) {
    if (duty->owner == nullptr || duty->owner->is(Hint::Kind::Invariant))
      helpers.repair(stuckAt(*duty));
  }
  for (Entry& entry : entries_)
    entry.wanted = entry.wanted || (entry.tier <= tier && !entry.is(Hint::Kind::Call));
  run(helpers);
}

void Selection::settle() {
  for (Entry& entry : entries_) {
    entry.dropped = entry.dropped && !entry.needed;
    entry.wanted = entry.wanted && std::ranges::all_of(entry.duties, [](const Duty& duty) {
                     return duty.support.has_value();
                   });
  }
  activeDuties();
}

void Selection::forbid(const Hint& hint) {
  for (Entry* entry : bySite_[hint.site]) {
    if (entry->formula != entries_[hint.number].formula) continue;
    entry->forbidden = true;
    drop(*entry);
  }
}

std::vector<Hint> Selection::chosen() const {
  std::vector<const Entry*> needed;
  for (const Entry& entry : entries_) {
    if (entry.needed && !entry.dropped) needed.push_back(&entry);
  }
  std::ranges::sort(needed, {}, &Entry::rank);
  std::vector<Hint> hints;
  for (const Entry* entry : needed) hints.push_back(*entry);
  return hints;
}

const Obligation* Selection::open() const {
  const auto first = std::ranges::find_if(
      obligations_, [](const Duty& duty) { return !duty.support && duty.obligation != nullptr; });
  return first == obligations_.end() ? nullptr : first->obligation;
}

}  // namespace cinch::dafny
