#include "prover/invariants/cell_facts.h"

#include <algorithm>

namespace cinch {
namespace {

constexpr std::size_t kMostClaimsOfABody = 12;
/// With no samples, nothing tells which ranges are the widest.
constexpr std::size_t kMostBlindClaims = 60;
/// A fact under a condition that is seldom met may hold in the samples by chance.
constexpr std::size_t kFewestRowsOfACase = 3;
/// A guess is kept if chance would have refuted it so often: as often as its body fails anywhere.
constexpr double kFewestChances = 5;
constexpr double kWidePart = 25;
constexpr std::int64_t kGuardsInAStep = 16;

/// Whether `a` implies `b` by their form. Comparisons are in the rewriter's normal form.
bool entails(Term a, Term b) {
  if (a == b) return true;
  if (b.is(Op::Or)) {
    return std::ranges::any_of(b.arguments(), [&](Term part) { return entails(a, part); });
  }
  const Term x = atomOf(a);
  const Term y = atomOf(b);
  const auto isComparison = [](Term atom) {
    return atom.isAny(Op::AtMost, Op::Equal) && atom[1].is(Op::Numeral);
  };
  if (!isComparison(x) || !isComparison(y) || x[0] != y[0]) return false;
  const mpz_class& first = x[1].number();
  const mpz_class& second = y[1].number();
  if (x.is(Op::Equal)) {
    return x == a && (y.is(Op::Equal) ? first == second : first <= second) == (y == b);
  }
  if (y.is(Op::Equal)) return y != b && (x == a ? first < second : first >= second);
  return (x == a) == (y == b) && (x == a ? first <= second : first >= second);
}

}  // namespace

CellFacts::CellFacts(CellFamily family, const CellSamples& samples, Session& session)
    : family_(std::move(family)), session_(&session) {
  for (const Terms& range : family_.ranges) {
    Rows& rows = rangeRows_.emplace_back(samples.holding.at(family_.conditions.front()));
    for (const Term literal : range) rows &= samples.holding.at(literal);
  }
  for (const Term literal : family_.conditions)
    conditionRows_.push_back(samples.holding.at(literal));
  for (const Term formula : family_.bodies) {
    session.deadline.check();
    std::vector<Guard> guards = guardsFor(formula, samples);
    if (!guards.empty())
      bodies_.push_back({formula, std::move(guards), Rows(samples.reached.size()), {}, {}});
  }
  for (Body& body : bodies_) {
    for (std::size_t i = 0; i < bodies_.size(); ++i) {
      const Term other = bodies_[i].formula;
      if (entails(other, body.formula) && !entails(body.formula, other)) body.stronger.push_back(i);
    }
  }
  restate(std::vector<bool>(bodies_.size(), true));
}

/// How many reached rows must meet a guard with that condition, for `body` to be believed under it.
std::size_t CellFacts::fewestRowsFor(Term body, Term condition, const CellSamples& samples) const {
  // An inequality that no sample meets is most often one that no state meets.
  if (family_.cells.empty()) return atomOf(condition).is(Op::AtMost) ? 1 : 0;
  const auto rows = static_cast<double>(samples.reached.count());
  const bool plain = condition.is(Op::True);
  if (plain && (rows == 0 || holds(family_.stated, body))) return 0;
  const auto failures =
      static_cast<double>((samples.holding.at(negation(body)) & samples.reached).count());
  // A body that seldom fails cannot be told from a true one by any range but a wide one.
  const double needed = std::min(kFewestChances * rows / std::max(failures, 1.0), rows / kWidePart);
  return std::max(static_cast<std::size_t>(needed), kFewestRowsOfACase);
}

std::vector<CellFacts::Guard> CellFacts::guardsFor(Term body, const CellSamples& samples) const {
  std::vector<Guard> guards;
  for (std::size_t condition = 0; condition < conditionRows_.size(); ++condition) {
    const Term literal = family_.conditions[condition];
    if (condition > 0 && (entails(literal, body) || atomOf(literal) == atomOf(body))) continue;
    const Rows met = conditionRows_[condition] & samples.reached;
    const Rows failing = samples.holding.at(negation(body)) & met;
    const std::size_t fewest = fewestRowsFor(body, literal, samples);
    for (std::size_t range = 0; range < rangeRows_.size(); ++range) {
      const Rows& rows = rangeRows_[range];
      if (failing.intersects(rows) || (fewest > 0 && (rows & met).count() < fewest)) continue;
      const Terms& literals = family_.ranges[range];
      if (literals.size() == 1 && entails(literals[0], body)) continue;
      const std::size_t support = (rows & conditionRows_[condition]).count();
      if (support > 0 || rows.empty() || family_.cells.empty())
        guards.push_back({range, condition, support});
    }
    session_->steps += std::ssize(rangeRows_) / kGuardsInAStep;
  }
  std::ranges::stable_sort(guards, std::greater(), [](const Guard& guard) {
    return std::pair(guard.condition == 0, guard.support);
  });
  return guards;
}

Term CellFacts::claimOf(const Body& body, const Guard& guard) const {
  Terms premises = family_.ranges[guard.range];
  premises.push_back(family_.conditions[guard.condition]);
  return implies(conjunction(session_->bank, premises), body.formula);
}

Terms CellFacts::widestClaimsOf(const Body& body) const {
  Rows open = conditionRows_.front();
  for (const std::size_t other : body.stronger) open -= bodies_[other].cover;
  const bool blind = open.empty();
  Terms claims;
  for (const Guard& guard : body.guards) {
    if (claims.size() == (blind ? kMostBlindClaims : kMostClaimsOfABody)) break;
    if (guard.support > 0) {
      if (!open.intersects(rangeRows_[guard.range])) continue;
      const Rows gained = open & rangeRows_[guard.range] & conditionRows_[guard.condition];
      const bool chancy = guard.condition > 0 && !family_.cells.empty();
      if (gained.count() < (chancy ? kFewestRowsOfACase : 1)) continue;
      open -= gained;
    }
    claims.push_back(claimOf(body, guard));
    if (family_.cells.empty() && guard.condition == 0) break;
  }
  session_->steps += std::ssize(body.guards) / kGuardsInAStep;
  return claims;
}

/// `changed` tells which bodies have lost guards. Returns whether the claims are now others.
bool CellFacts::restate(const std::vector<bool>& changed) {
  for (std::size_t i = 0; i < bodies_.size(); ++i) {
    if (!changed[i]) continue;
    Rows& cover = bodies_[i].cover.reset();
    Rows rows;
    for (const Guard& guard : bodies_[i].guards) {
      rows = rangeRows_[guard.range];
      cover |= rows &= conditionRows_[guard.condition];
    }
    session_->steps += std::ssize(bodies_[i].guards) / kGuardsInAStep;
  }
  bool others = false;
  for (std::size_t i = 0; i < bodies_.size(); ++i) {
    Body& body = bodies_[i];
    if (changed[i] ||
        std::ranges::any_of(body.stronger, [&](std::size_t j) { return changed[j]; })) {
      const Terms claims = widestClaimsOf(body);
      others = std::exchange(body.claims, claims) != claims || others;
    }
  }
  return others;
}

Terms CellFacts::claims() const {
  Terms all;
  for (const Body& body : bodies_) append(all, body.claims);
  return all;
}

Terms CellFacts::conjuncts() {
  Terms all = claims();
  if (family_.cells.empty()) return all;
  for (Term& claim : all) {
    Term& closed = closed_[claim];
    if (!closed) closed = session_->bank.bind(Op::Forall, family_.cells, claim);
    claim = closed;
  }
  return all;
}

Terms CellFacts::observed() const {
  std::vector<bool> ranges(family_.ranges.size());
  Terms literals = family_.conditions;
  for (const Body& body : bodies_) {
    if (!body.guards.empty()) literals.push_back(body.formula);
    for (const Guard& guard : body.guards) ranges[guard.range] = true;
  }
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    if (ranges[i]) append(literals, family_.ranges[i]);
  }
  TermSet seen;
  Terms atoms;
  for (const Term literal : literals) {
    if (seen.insert(atomOf(literal)).second) atoms.push_back(atomOf(literal));
  }
  return atoms;
}

bool CellFacts::refute(const Terms& observed, const Terms& values) {
  TermSet holding;
  for (std::size_t i = 0; i < observed.size(); ++i) {
    if (values[i]) holding.insert(values[i].is(Op::True) ? observed[i] : negation(observed[i]));
  }
  const auto isTrue = [&](Term literal) { return holding.contains(literal); };
  std::vector<bool> inside;
  for (const Terms& range : family_.ranges) inside.push_back(std::ranges::all_of(range, isTrue));
  const auto isMet = [&](const Guard& guard) {
    return inside[guard.range] && isTrue(family_.conditions[guard.condition]);
  };
  std::vector<bool> changed;
  for (Body& body : bodies_) {
    changed.push_back(isTrue(negation(body.formula)) && std::erase_if(body.guards, isMet) > 0);
  }
  return restate(changed);
}

void CellFacts::drop(const Terms& claims) {
  std::vector<bool> changed;
  for (Body& body : bodies_) {
    const auto isDropped = [&](Term claim) { return holds(claims, claim); };
    changed.push_back(std::ranges::any_of(body.claims, isDropped));
    if (!changed.back()) continue;
    std::erase_if(body.guards, [&](const Guard& guard) { return isDropped(claimOf(body, guard)); });
  }
  restate(changed);
}

}  // namespace cinch
