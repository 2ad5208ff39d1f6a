#include "prover/invariants/fixpoint.h"

#include <algorithm>
#include <ranges>

#include "rewrite/print.h"

namespace cinch {
namespace {

constexpr std::size_t kSamplesFitted = 300;
constexpr std::size_t kMostAskedAlone = 24;
constexpr std::size_t kTiersOfLength = 5;

Value valueInAModel(Term value) {
  if (value && value.sort()->isBool()) return Value::truth(value.is(Op::True));
  const bool small =
      value && value.is(Op::Numeral) && abs(value.number()) <= mpz_class(Value::kLargestSmall);
  return small ? Value::small(value.number().get_si()) : Value::stuck();
}

/// Each quantifier alone, since its Skolem terms call for instances of all premises, and the rest
/// of the `formulas` as one.
Terms checkedApart(const Terms& formulas) {
  Terms parts;
  Terms plain;
  for (const Term formula : formulas) (formula.is(Op::Forall) ? parts : plain).push_back(formula);
  if (!plain.empty()) parts.push_back(conjunction(plain.front().bank(), plain));
  return parts;
}

std::size_t lengthOf(Term formula) {
  return formula.is(Op::Forall) ? 2 * formula.symbol()->body.size() : formula.size();
}

/// Ever larger parts of `invariants`, and in the end all of them. An unsat core is not the least
/// that would do, so the facts with no cases, or among quantifiers the shortest, get the first
/// chance.
std::vector<Invariants> tiersOf(const Invariants& invariants) {
  std::vector<std::size_t> lengths;
  for (const Terms& formulas : invariants) {
    for (const Term formula : formulas) {
      if (formula.is(Op::Forall)) addNew(lengths, lengthOf(formula));
    }
  }
  std::ranges::sort(lengths);
  std::vector<Invariants> tiers;
  const auto addTier = [&](const auto& isLeftOut) {
    Invariants tier = invariants;
    for (Terms& formulas : tier) std::erase_if(formulas, isLeftOut);
    addNew(tiers, tier);
  };
  if (lengths.empty()) addTier([](Term formula) { return atomOf(formula).is(Op::Or); });
  for (std::size_t i = 0; i < kTiersOfLength && !lengths.empty(); ++i) {
    const std::size_t longest = lengths[i * lengths.size() / kTiersOfLength];
    addTier([&](Term formula) { return lengthOf(formula) > longest; });
  }
  addNew(tiers, invariants);
  return tiers;
}

}  // namespace

std::vector<Envelope> envelopesOf(const HornSystem& system, const Richness& richness, Runs& runs) {
  std::vector<Envelope> envelopes;
  for (Vocabulary& vocabulary : vocabulariesOf(system, runs.definitions(), richness)) {
    const std::vector<Values> table =
        runs.table(envelopes.size(), vocabulary.terms(), kSamplesFitted);
    Envelope& envelope = envelopes.emplace_back(std::move(vocabulary));
    // A term may lack a value in a few samples, by overflow or for want of fuel.
    const auto isWhole = [](const Values& row) {
      return std::ranges::all_of(row, &Value::isSmall);
    };
    const bool choosy = 2 * std::ranges::count_if(table, isWhole) > std::ssize(table);
    for (const Values& row : table) {
      if (!choosy || isWhole(row)) envelope.include(row, Envelope::Origin::Sampled);
    }
  }
  return envelopes;
}

Fixpoint::Fixpoint(Session& session, const HornSystem& system, Checks& checks,
                   std::vector<Envelope> envelopes, Invariants assumed,
                   std::vector<std::vector<CellFacts>> cells)
    : session_(session),
      system_(system),
      checks_(checks),
      envelopes_(std::move(envelopes)),
      cells_(std::move(cells)),
      assumed_(std::move(assumed)),
      enveloped_(system.predicates.size()),
      invariants_(system.predicates.size()),
      banned_(system.predicates.size()),
      mentions_(mentionsIn(system)),
      ranks_(system.predicates.size()),
      waiting_(system.clauses.size()),
      turns_(system.clauses.size()) {
  cells_.resize(invariants_.size());
  assumed_.resize(invariants_.size());
  const std::vector<Group> groups = groupsOf(system);
  for (std::size_t rank = 0; rank < groups.size(); ++rank) {
    for (const Predicate* member : groups[rank]) ranks_[system.indexOf(member->symbol)] = rank;
  }
  for (std::size_t i = 0; i < invariants_.size(); ++i) refresh(i);
  for (std::size_t number = 0; number < system.clauses.size(); ++number) await(number);
}

void Fixpoint::await(std::size_t number) {
  turns_[number].passed = 0;
  if (system_.clauses[number].isQuery() || waiting_[number]) return;
  waiting_[number] = true;
  unchecked_.emplace(ranks_[system_.indexOf(system_.clauses[number].head)], number);
}

/// Returns whether its envelope has changed.
bool Fixpoint::refresh(std::size_t predicate) {
  Terms claims;
  for (const Term formula : envelopes_[predicate].conjuncts()) {
    if (!banned_[predicate].contains(formula) && !holds(assumed_[predicate], formula) &&
        (system_.predicates[predicate].isAbout(formula) || formula.is(Op::False))) {
      claims.push_back(formula);
    }
  }
  Terms& formulas = invariants_[predicate] = assumed_[predicate];
  append(formulas, claims);
  for (CellFacts& facts : cells_[predicate]) {
    for (const Term formula : facts.conjuncts()) addNew(formulas, formula);
  }
  session_.steps += 2 * std::ssize(formulas);
  return std::exchange(enveloped_[predicate], claims) != claims;
}

bool Fixpoint::run(std::int64_t until) {
  const Journal::Stage stage(session_.journal, "finding invariants");
  while (!unchecked_.empty() && session_.spent() < until) checkNext();
  for (std::size_t i = 0; unchecked_.empty() && i < invariants_.size(); ++i) {
    session_.journal.trace([&] {
      Printer printer({.brief = true});
      const std::string head = printer(system_.predicates[i].head());
      return "invariant of " + head + ": " + printer(conjunction(session_.bank, invariants_[i]));
    });
  }
  return unchecked_.empty();
}

void Fixpoint::checkNext() {
  const std::size_t number = unchecked_.begin()->second;
  const HornClause& clause = system_.clauses[number];
  const std::size_t predicate = system_.indexOf(clause.head);
  std::vector<CellFacts>& families = cells_[predicate];
  Turns& turns = turns_[number];
  if (turns.next < families.size() ? !keepsCells(clause, predicate, families[turns.next])
                                   : !keepsEnvelope(clause, predicate)) {
    // A weaker invariant may be written in formulas that are new, so its own clauses count too.
    for (const std::size_t other : mentions_[predicate].all) await(other);
    return;
  }
  turns.next = (turns.next + 1) % (families.size() + 1);
  if (++turns.passed <= families.size()) return;
  waiting_[number] = false;
  unchecked_.erase(unchecked_.begin());
}

/// If the clause does not keep it, the envelope grows.
bool Fixpoint::keepsEnvelope(const HornClause& clause, std::size_t predicate) {
  const Terms& claims = enveloped_[predicate];
  if (claims.empty()) return true;
  const Answer answer = checks_.breach(clause, invariants_, conjunction(session_.bank, claims),
                                       envelopes_[predicate].vocabulary().terms());
  if (answer.status == Satisfiability::Unsatisfiable) return true;
  if (answer.status == Satisfiability::Satisfiable) {
    Values state;
    std::ranges::transform(answer.values, std::back_inserter(state), valueInAModel);
    envelopes_[predicate].include(state, Envelope::Origin::Inferred);
  }
  if (!refresh(predicate)) dropUnproved(clause, predicate);
  return false;
}

/// If the clause does not keep them, some of the facts are dropped.
bool Fixpoint::keepsCells(const HornClause& clause, std::size_t predicate, CellFacts& facts) {
  Terms claims = facts.claims();
  if (claims.empty()) return true;
  const Terms observed = facts.observed();
  const Answer answer =
      checks_.breach(clause, invariants_, conjunction(session_.bank, claims), observed);
  if (answer.status == Satisfiability::Unsatisfiable) return true;
  if (answer.status != Satisfiability::Satisfiable || !facts.refute(observed, answer.values)) {
    // Z3 gave up on them all at once, or gave no state to show which of them fail.
    if (claims.size() > kMostAskedAlone) {
      claims.erase(claims.begin(), claims.begin() + std::ssize(claims) / 2);
    } else {
      std::erase_if(claims, [&](Term claim) { return checks_.keeps(clause, invariants_, claim); });
      if (claims.empty()) return true;
    }
    facts.drop(claims);
  }
  refresh(predicate);
  return false;
}

/// Drops the conjuncts that Z3 does not prove one by one. If it proves each, though it gave up on
/// their conjunction, all are dropped.
void Fixpoint::dropUnproved(const HornClause& clause, std::size_t predicate) {
  const std::span<const Term> claims = enveloped_[predicate];
  TermSet& banned = banned_[predicate];
  const std::size_t before = banned.size();
  // If there are too many to check one by one, only the simpler half stays.
  for (const Term claim :
       claims.size() > kMostAskedAlone ? claims.subspan(claims.size() / 2) : claims) {
    if (claims.size() > kMostAskedAlone || !checks_.keeps(clause, invariants_, claim)) {
      banned.insert(claim);
    }
  }
  if (banned.size() == before) banned.insert(claims.begin(), claims.end());
  refresh(predicate);
}

std::optional<Invariants> neededPartOf(const Invariants& invariants, const HornSystem& system,
                                       Checks& checks) {
  Invariants needed(invariants.size());
  std::vector<std::pair<const HornClause*, Term>> open;
  for (const HornClause& clause : system.clauses) {
    if (!clause.isQuery()) continue;
    if (!checks.keeps(clause, invariants, clause.head)) return std::nullopt;
    open.emplace_back(&clause, clause.head);
  }
  const std::vector<Invariants> tiers = tiersOf(invariants);
  const std::vector<Mentions> mentions = mentionsIn(system);
  while (!open.empty()) {
    const auto [clause, claim] = open.back();
    open.pop_back();
    if (checks.keeps(*clause, needed, claim)) continue;
    std::optional<Grounds> grounds;
    for (const Invariants& tier : tiers) {
      if (!grounds) grounds = checks.grounds(*clause, tier, claim);
    }
    if (!grounds) return std::nullopt;
    for (auto& [predicate, added] : *grounds) {
      Terms& known = needed[predicate];
      std::erase_if(added, [&](Term formula) { return !addNew(known, formula); });
      if (added.empty()) continue;
      for (const std::size_t rule : mentions[predicate].rules) {
        for (const Term part : checkedApart(added)) open.emplace_back(&system.clauses[rule], part);
      }
    }
  }
  for (std::size_t i = 0; i < needed.size(); ++i) {
    Terms ordered = invariants[i];
    std::erase_if(ordered, [&](Term formula) { return !holds(needed[i], formula); });
    needed[i] = checks.withoutImplied(ordered, {});
  }
  return needed;
}

Invariants withoutSpareFormulas(Invariants invariants, const HornSystem& system, Checks& checks) {
  const std::vector<Mentions> mentions = mentionsIn(system);
  const auto isKept = [&](std::size_t number) {
    const HornClause& clause = system.clauses[number];
    return std::ranges::all_of(clause.isQuery()
                                   ? Terms{clause.head}
                                   : checkedApart(invariants[system.indexOf(clause.head)]),
                               [&](Term claim) { return checks.keeps(clause, invariants, claim); });
  };
  // A formula may be needed only by one that goes later.
  for (bool shorter = true; std::exchange(shorter, false);) {
    for (std::size_t i = invariants.size(); i-- > 0;) {
      Terms candidates = invariants[i];
      std::ranges::stable_sort(candidates, std::greater(), lengthOf);
      for (const Term formula : candidates) {
        const Terms before = invariants[i];
        std::erase(invariants[i], formula);
        if (std::ranges::all_of(mentions[i].all | std::views::reverse, isKept)) {
          shorter = true;
        } else {
          invariants[i] = before;
        }
      }
    }
  }
  return invariants;
}

}  // namespace cinch
