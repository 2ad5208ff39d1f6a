#include "integration/verifier/engines/refinement/stage.h"

#include "integration/verifier/engines/refinement/formulation.h"

namespace cinch::verifier::symbolic {
namespace {

/// In the first round.
constexpr double kStepsOfSolving = 1.2e6;
/// The least part of those that goes into showing that a limit is kept.
constexpr double kShareOfALimit = 0.15;
/// A slice with more than this is first read function by function.
constexpr std::size_t kManyPlaces = 24;

std::pair<const char*, Approach> methodOf(Clauses clauses) {
  switch (clauses) {
    case Clauses::Local:
      return {"refinement types",
              {.elements = false, .shares = true, .inlines = false, .forgets = true}};
    case Clauses::Lengths: return {"refinement types", {.elements = false}};
    case Clauses::Elements: return {"refinement types with elements", {}};
    case Clauses::Exact: return {"induction", {.exact = true, .shares = true}};
    case Clauses::Definitions:
      return {"induction", {.exact = true, .defines = true, .shares = true}};
    default: return {"following one element", {.elements = false, .probes = true}};
  }
}

class RefinementStage : public Stage {
 public:
  RefinementStage(std::shared_ptr<Witnesses> witnesses, std::shared_ptr<SliceFacts> facts,
                  Clauses clauses)
      : witnesses_(std::move(witnesses)),
        ledger_(witnesses_->ledger),
        facts_(std::move(facts)),
        clauses_(clauses) {}

  void run() override {
    if (open().empty() || !isOfUse()) return ideal_.reset();
    if (!ideal_) ideal_ = formulationWith({});
    const PlaceList places =
        openBut([&](const Place* place) { return facts_->ideal.contains(place); });
    if (!ideal_->build(open())) return;
    if (clauses_ == Clauses::Lengths) facts_->coarse = ideal_->isCoarse();
    ideal_->prove(places, steps());
    if (!ideal_->presumed.empty()) respectLimits();
    if (open().empty()) ideal_.reset();
  }

  void addPromising(Places& places) const override {
    for (const Place* place : ideal_ ? ideal_->undecided(open()) : PlaceList())
      places.insert(place);
  }

 private:
  double steps() const { return kStepsOfSolving * scaleOf(ledger_.round); }
  PlaceList open() const { return ledger_.open(facts_->slice->places); }
  PlaceList openBut(const std::function<bool(const Place*)>& excluded) const {
    PlaceList places = open();
    std::erase_if(places, excluded);
    return places;
  }

  bool isOfUse() const {
    const auto isArray = [](const TypeNode& type) {
      return type.is(Kind::Array) && type.element()->isPlain();
    };
    if (clauses_ == Clauses::Local) return facts_->slice->places.size() > kManyPlaces;
    if (clauses_ == Clauses::OneElement)
      return std::ranges::any_of(witnesses_->program.types, isArray);
    return clauses_ != Clauses::Elements || facts_->coarse;
  }

  /// With limits that are `passed`, it is of use only once it is seen to presume nothing.
  std::unique_ptr<Formulation> formulationWith(const Places& passed) {
    auto [method, approach] = methodOf(clauses_);
    approach.start = facts_->slice->start;
    approach.kept = facts_->kept;
    approach.passed = passed;
    const auto proved = [this, ideal = passed.empty()](const Place* place, const Finding& proof) {
      if (!ideal) {
        pending_.emplace(place, proof);
      } else if (ideal_->presumed.empty()) {
        ledger_.prove(place, proof);
      } else if (facts_->ideal.emplace(place, proof).second) {
        ownIdeal_.insert(place);
        // An assertion often does fail once an integer wraps, and another place seldom.
        ledger_.proveIdeally(place, proof, kUnboundedIntegers,
                             place->kind == Place::Kind::Assertion ? 0 : 1);
      }
    };
    pending_.clear();
    return std::make_unique<Formulation>(*witnesses_, method, approach, proved);
  }

  /// Those that a proof with some results unknown might settle.
  PlaceList targets() const {
    // What these add to the others is seldom what a bound needs.
    const bool late = clauses_ > Clauses::Elements;
    return openBut([&](const Place* place) {
      if (ledger_[place].wraps) return true;
      return facts_->ideal.contains(place) ? late && !ownIdeal_.contains(place)
                                           : !ideal_->undecided({place}).empty();
    });
  }

  /// Whether `formulation` rules out all of `asked`, with at most that share of the steps.
  bool keeps(const Formulation& formulation, PlaceList asked, double most = 1) {
    std::erase_if(asked, [&](const Place* limit) { return facts_->kept.contains(limit); });
    bool kept = asked.empty();
    const double share =
        static_cast<double>(asked.size()) / static_cast<double>(formulation.presumed.size());
    ledger_.work(kept ? PlaceList() : targets(), steps() * std::clamp(share, kShareOfALimit, most),
                 [&](const Budget& budget) { kept = formulation.rulesOut(asked, budget); });
    return kept;
  }

  bool keepsAll(PlaceList more, double most) {
    if (!keeps(*ideal_, std::move(more) + ideal_->presumed, most)) return false;
    facts_->kept.insert(ideal_->presumed.begin(), ideal_->presumed.end());
    ideal_->presumed.clear();
    for (const auto& [place, proof] : facts_->ideal) ledger_.prove(place, proof);
    return true;
  }

  void proveBy(Formulation& formulation) {
    formulation.prove(targets(), steps());
    for (const auto& [place, proof] : pending_) ledger_.prove(place, proof);
  }

  /// A proof on unbounded integers stands if no limit is ever passed. If some may be, the place is
  /// proved again with those results unknown: first with all of them, for an index seldom depends
  /// on one, and then with as few as can be.
  void respectLimits() {
    if (keepsAll({}, kShareOfALimit)) return;
    Places all;
    for (const Place& limit : witnesses_->program.limits) {
      if (!facts_->kept.contains(&limit)) all.insert(&limit);
    }
    if (const auto blind = formulationWith(all); blind->build(targets())) proveBy(*blind);
    // What a place asks for is often the bound that is needed.
    if (keepsAll(targets(), 1) || ideal_->presumed.size() == 1) return;
    std::unique_ptr<Formulation> last;
    for (Places passed; !targets().empty(); last = formulationWith(passed)) {
      if (last && !last->build(targets())) return;
      const Formulation& current = last ? *last : *ideal_;
      const std::size_t before = passed.size();
      for (const Place* limit :
           last&& keeps(current, current.presumed) ? PlaceList() : current.presumed) {
        if (!keeps(current, {limit})) passed.insert(limit);
      }
      if (passed.size() > before) continue;
      facts_->kept.insert(current.presumed.begin(), current.presumed.end());
      if (last) return proveBy(*last);
      keepsAll({}, 1);
      return;
    }
  }

  std::shared_ptr<Witnesses> witnesses_;
  Ledger& ledger_;
  std::shared_ptr<SliceFacts> facts_;
  Clauses clauses_;
  /// It takes each limit to be kept.
  std::unique_ptr<Formulation> ideal_;
  Places ownIdeal_;
  /// What the latest other formulation has proved.
  std::map<const Place*, Finding> pending_;
};

}  // namespace

std::unique_ptr<Stage> refinementStage(std::shared_ptr<Witnesses> witnesses,
                                       std::shared_ptr<SliceFacts> facts, Clauses clauses) {
  return std::make_unique<RefinementStage>(std::move(witnesses), std::move(facts), clauses);
}

}  // namespace cinch::verifier::symbolic
