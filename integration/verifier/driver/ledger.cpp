#include "integration/verifier/driver/ledger.h"

#include <algorithm>

namespace cinch::verifier {

Ledger::Ledger(const CheckOptions& given, std::vector<Finding> findings, const Observer& observer)
    : options(given), observer_(observer), findings_(std::move(findings)) {
  for (std::size_t i = 0; i < findings_.size(); ++i) positions_[findings_[i].place] = i;
}

PlaceList Ledger::open(PlaceList places) const {
  std::erase_if(places, [&](const Place* place) { return !isOpen(place); });
  return places;
}

PlaceList Ledger::open() const {
  PlaceList places;
  for (const Finding& finding : findings_) {
    if (!finding.final) places.push_back(finding.place);
  }
  return places;
}

void Ledger::update(const Place* place, Finding finding) {
  const std::size_t position = positions_.at(place);
  finding.place = place;
  finding.seconds = findings_[position].seconds;
  observer_.changed(position, findings_[position] = std::move(finding));
}

void Ledger::amend(const Place* place, const std::function<void(Finding&)>& change) {
  if (!isOpen(place)) return;
  Finding finding = (*this)[place];
  change(finding);
  update(place, std::move(finding));
}

bool Ledger::work(const PlaceList& places, double steps, const Work& task, bool shared) {
  // Work that is this much slower than its steps say leaves most of the time to the other stages.
  constexpr double kSlowPace = 2.5;
  constexpr double kLargestShare = 0.15;
  const PlaceList served = open(places);
  if (served.empty()) return true;
  double left = 0;
  for (const Place* place : served) left = std::max(left, options.seconds - (*this)[place].seconds);
  observer_.working(positions_.at(served.front()), left);
  const Clock::time_point start = Clock::now();
  std::string error;
  try {
    task(Budget(round, steps,
                after(std::min(left, std::max(left * kLargestShare,
                                              kSlowPace * steps / Budget::kStepsInASecond))),
                options.residentBytes));
  } catch (const z3::exception& failure) {
    error = failure.msg();
  } catch (const Error& failure) {
    error = failure.what();
  } catch (const std::bad_alloc&) {
    error = "out of memory";
  }
  if (!error.empty()) note(served, "stopped by: " + error.substr(0, error.find('\n')));
  const double spent = secondsSince(start) / static_cast<double>(shared ? served.size() : 1);
  for (const Place* place : served) {
    Finding& finding = findings_[positions_.at(place)];
    finding.seconds += spent;
    finding.final = finding.final || finding.seconds >= options.seconds;
    observer_.changed(positions_.at(place), finding);
  }
  return error.empty();
}

void Ledger::note(const PlaceList& places, const std::string& tried) {
  for (const Place* place : open(places)) {
    if (std::ranges::count((*this)[place].tried, tried) == 0)
      amend(place, [&](Finding& finding) { finding.tried.push_back(tried); });
  }
}

/// A proof shows that the witness that the place has is the best, for that one has to wrap.
void Ledger::prove(const Place* place, const Finding& proof) {
  amend(place, [&](Finding& finding) {
    if (finding.level != Level::Witnessed) {
      finding = {.level = Level::Proved,
                 .method = proof.method,
                 .explanation = proof.explanation,
                 .html = proof.html,
                 .approximate = approximate || proof.approximate,
                 .cached = proof.cached};
    }
    finding.final = true;
  });
}

void Ledger::proveIdeally(const Place* place, const Finding& proof, const std::string& numbers,
                          int lastRound) {
  if (isOpen(place) && (*this)[place].level == Level::Witnessed) return prove(place, proof);
  amend(place, [&](Finding& finding) {
    if (!finding.holdsOf.empty()) return;
    finding.level = Level::Bounded;
    finding.holdsOf = numbers;
    finding.lastRound = std::max(round, lastRound);
  });
}

void Ledger::cover(const Place* place, const std::string& covered) {
  amend(place, [&](Finding& finding) {
    if (finding.level == Level::Witnessed) return;
    finding.level = Level::Bounded;
    finding.covered = covered;
    finding.approximate = approximate;
  });
}

void Ledger::despair(const Place* place, int rounds) {
  if (!isOpen(place) || (*this)[place].level == Level::Witnessed) return;
  note({place}, "a run fails here if what is unknown goes against it");
  if (rounds > 0 && (*this)[place].lastRound <= round + rounds) return;
  amend(place, [&](Finding& finding) {
    finding.lastRound = round + rounds;
    finding.final = rounds == 0;
  });
}

bool Ledger::wants(const Place* place, bool wraps) const {
  if (!options.seeksWitnesses || !positions_.contains(place)) return false;
  const Finding& finding = (*this)[place];
  if (place->undefined) return !finding.final;
  return finding.level != Level::Witnessed || (!finding.final && !wraps);
}

void Ledger::witness(const Place* place, const std::string& call, const std::string& method,
                     bool wraps) {
  if (!wants(place, wraps)) return;
  // The real program need not fail there.
  if (place->undefined)
    return update(place, {.tried = {call + " comes to it, and what happens then is undefined"},
                          .final = true});
  update(place, {.level = Level::Witnessed,
                 .method = method,
                 .witness = call,
                 .wraps = wraps,
                 .cached = method == kFromCache,
                 .final = !wraps,
                 .lastRound = std::max(round, 1)});
}

}  // namespace cinch::verifier
