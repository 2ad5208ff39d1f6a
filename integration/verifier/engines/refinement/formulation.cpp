#include "integration/verifier/engines/refinement/formulation.h"

#include <fmt/format.h>

namespace cinch::verifier::symbolic {
namespace {

/// On a first-order program, induction is the likeliest to succeed.
constexpr double kFavour = 3;
/// Where each function is taken by itself, a search gets its steps for each so many clauses.
constexpr double kUsualClauses = 30;
/// A derivation may jump over a loop, but its inputs have to be run.
constexpr std::int64_t kStepsOfALongRun = 30000000;

}  // namespace

Formulation::Formulation(Witnesses& witnesses, const char* method, Approach approach, Proved proved)
    : witnesses_(witnesses),
      ledger_(witnesses.ledger),
      method_(method),
      approach_(std::move(approach)),
      proved_(std::move(proved)) {}

bool Formulation::build(const PlaceList& places) {
  if (encoding_ || useless_ || places.empty()) return encoding_ != nullptr;
  useless_ = true;
  ledger_.work(places, kStepsOfEncoding, [&](const Budget& budget) {
    try {
      encoding_ = encode(witnesses_.program, vocabulary_.emplace(witnesses_.context()), approach_,
                         ledger_.options, budget.end);
    } catch (const Overwhelmed& obstacle) {
      return ledger_.note(places, fmt::format("not {}, for {}", method_, obstacle.what()));
    }
    useless_ = false;
    cones_.emplace(encoding_->clauses(), *vocabulary_);
    Places asked;
    for (const Clause& clause : encoding_->clauses()) asked.insert(clause.place);
    for (const Place& limit : witnesses_.program.limits) {
      if (asked.contains(&limit)) presumed.push_back(&limit);
    }
    ledger_.note(places, method_);
    for (const Place* place : places) {
      if (!asked.contains(place) && done_.insert(place).second)
        proved_(place, {.method = "evaluation"});
    }
  });
  return !useless_;
}

PlaceList Formulation::undecided(PlaceList places) const {
  std::erase_if(places, [&](const Place* place) {
    return useless_ || !ledger_.isOpen(place) || done_.contains(place);
  });
  return places;
}

void Formulation::prove(const PlaceList& places, double steps) {
  if (!approach_.forgets) return proveGroup(undecided(places), steps);
  for (const PlaceList& group : cones_->apart(undecided(places))) proveGroup(group, steps);
}

void Formulation::proveGroup(PlaceList places, double steps) {
  const bool several = places.size() > 1;
  if (several && proveTogether(places, steps)) return;
  if (several && ledger_.round == 0 && !approach_.defines && !approach_.forgets) return;
  // One hard place must not keep the others open.
  places = undecided(std::move(places));
  for (const Place* place : places)
    proveTogether({place},
                  steps * (approach_.defines ? kFavour : 1) / static_cast<double>(places.size()));
}

Search Formulation::solveFor(const PlaceList& places, const Budget& budget) const {
  return solve(*encoding_,
               formulasOf(cones_->of(places), {places.begin(), places.end()}, *vocabulary_),
               ledger_.options, budget);
}

bool Formulation::rulesOut(const PlaceList& places, const Budget& budget) const {
  return hasModel(solveFor(places, budget));
}

bool Formulation::proveTogether(PlaceList places, double steps) {
  places = undecided(std::move(places));
  std::optional<Search> result;
  const double size =
      approach_.forgets ? static_cast<double>(cones_->of(places).size()) / kUsualClauses : 1;
  ledger_.work(places, steps * std::max(size, 1.0), [&](const Budget& budget) {
    result = solveFor(places, budget);
    if (result->status == Status::Proved) tryInputsOf(*result);
    for (const Place* place : hasModel(*result) ? places : PlaceList()) {
      done_.insert(place);
      proved_(place, {.method = method_, .html = result->html, .cached = result->cached});
    }
  });
  if (result && hasModel(*result)) return true;
  if (result && result->wasCutShort()) return false;
  const Place* culprit = result ? culpritIn(*result) : nullptr;
  if (std::erase(places, culprit) > 0) {
    done_.insert(culprit);
    return proveTogether(places, steps);
  }
  if (places.size() < 2) {
    done_.insert(places.begin(), places.end());
    return true;
  }
  const auto middle = places.begin() + std::ssize(places) / 2;
  const bool first = proveTogether({places.begin(), middle}, steps);
  return proveTogether({middle, places.end()}, steps) && first;
}

const Place* Formulation::culpritIn(const Result& result) const {
  const PlaceList& all = witnesses_.program.places;
  for (const z3::expr& fact : result.lemmas) {
    if (!applies(fact, encoding_->failures())) continue;
    const mpz_class position = numberIn(fact.arg(0)).value_or(-1);
    if (position >= 0 && position < all.size()) return all[position.get_ui()];
  }
  return nullptr;
}

/// A derivation gives the arguments that are numbers. The others are taken at their simplest.
void Formulation::tryInputsOf(const Result& result) {
  for (const z3::expr& fact : result.lemmas) {
    const auto entry = std::ranges::find_if(
        encoding_->inputs(), [&](const auto& own) { return applies(fact, own.second); });
    if (entry == encoding_->inputs().end()) continue;
    Input input{entry->first};
    unsigned next = 0;
    for (const Parameter& parameter : witnesses_.program.entries[input.entry].inputs) {
      const std::optional<Datum> simplest = simplestDatum(parameter.type);
      if (!simplest) return;
      input.arguments.push_back(*simplest);
      if (parameter.type->kind > Kind::Char) continue;
      const z3::expr value = fact.arg(next++).simplify();
      input.arguments.back().number = numberIn(value).value_or(value.is_true() ? 1 : 0);
    }
    witnesses_.tryOut(input, "a derivation from its clauses", kStepsOfALongRun);
  }
}

}  // namespace cinch::verifier::symbolic
