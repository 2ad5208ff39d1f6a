#include "integration/verifier/refinement/checker.h"

#include <cinch/cinch.h>
#include <fmt/format.h>

#include <cmath>

#include "integration/verifier/refinement/slices.h"
#include "integration/verifier/refinement/solving.h"
#include "integration/verifier/symbolic/unrolling.h"

namespace cinch::lambda {
namespace {

using verifier::after;
using verifier::CheckOptions;
using verifier::Level;
using PlaceList = std::vector<const Place*>;

// What each stage gets in the first round.
constexpr double kStepsOfTests = 6e4;
constexpr std::size_t kTests = 150;
constexpr std::int64_t kStepsOfATest = 3000;
constexpr double kStepsOfLongRuns = 6e5;
constexpr double kStepsOfUnrolling = 3e5;
constexpr double kStepsOfSolving = 1.2e6;
/// The least part of those that goes into showing that a limit is kept.
constexpr double kShareOfALimit = 0.15;
/// An overflow takes larger inputs than most bugs do, and so more tests.
constexpr double kScaleOfOverflowTests = 16;
/// On a first-order program, induction is the likeliest to succeed.
constexpr double kFavour = 3;
/// Beyond so many, each function is first taken by itself, with steps for each so many clauses.
constexpr std::size_t kManyPlaces = 24;
constexpr double kUsualClauses = 30;
/// A derivation may jump over a loop, but its inputs have to be run.
constexpr std::int64_t kStepsOfALongRun = 30000000;
constexpr double kRoundGrowth = 4;
/// A place gets these rounds even if no encoding can prove it.
constexpr int kFewestRounds = 3;
constexpr double kMostScale = 1e8;

constexpr std::size_t kDeepestUnrolling = 4096;
constexpr const char* kUnbounded = "unbounded integers, which do not wrap";

class Checker {
 public:
  Checker(const Program& program, const Notation& notation, const CheckOptions& options,
          std::vector<Finding> findings, const verifier::Observer& observer)
      : program_(program),
        options_(options),
        observer_(observer),
        witnesses_(program, notation, options, std::move(findings), observer) {}

  void run(const Strategy& strategy) {
    witnesses_.runSuspects();
    std::vector<Reading*> order;
    for (Reading& reading : readings_) {
      reading.approach.defines = reading.approach.exact && strategy.firstOrder;
      order.insert(reading.approach.defines ? order.begin() : order.end(), &reading);
    }
    if (strategy.brief) order.resize(1);
    if (program_.places.size() > kManyPlaces && !strategy.firstOrder)
      order.insert(order.begin(), &local_);
    // A run of a large program is longer.
    const double size = std::max(static_cast<double>(program_.places.size()) / kManyPlaces, 1.0);
    for (round_ = strategy.firstRound; round_ < options_.rounds && !openPlaces().empty();
         ++round_) {
      const double scale = std::min(std::pow(kRoundGrowth, round_), kMostScale);
      stage(openPlaces(), kStepsOfTests * scale * size,
            [&](const Budget& budget) { test(scale, budget); });
      for (Reading* reading : order) {
        prove(*reading, kStepsOfSolving * scale);
        if (reading != order.front()) continue;
        for (const bool unbounded : {true, false}) {
          if (unbounded && program_.limits.empty()) continue;
          stage(openPlaces(), kStepsOfUnrolling * scale,
                [&](const Budget& budget) { deepen(unbounded, budget); });
        }
        stage(openPlaces(), kStepsOfLongRuns * scale * size,
              [&](const Budget& budget) { witnesses_.persevere(budget); });
      }
      stage(ideallySafe(), kStepsOfTests * kScaleOfOverflowTests,
            [&](const Budget& budget) { test(kScaleOfOverflowTests, budget); });
      for (const Place* place : openPlaces()) {
        const auto cannot = [&](const Reading& reading) { return !reading.mayProve(place); };
        Finding& finding = witnesses_.findingAt(place);
        finding.final = round_ + 1 >= kFewestRounds && std::ranges::all_of(readings_, cannot);
        // What is left of these is an overflow, which seldom yields late.
        if (!finding.holdsOf.empty() || (finding.wraps && round_ > 0)) finding.final = true;
        observer_.changed(witnesses_.positionOf(place), finding);
      }
    }
  }

 private:
  struct Reading {
    const char* method;
    Approach approach;
    std::optional<Vocabulary> vocabulary;
    std::unique_ptr<Encoding> encoding;
    std::optional<Cones> cones;
    bool useless = false;
    /// The places at which its clauses derive false, or the solver has nothing left to try.
    Places hopeless;
    /// Those of the program's limits that its clauses take to be kept.
    PlaceList presumed;

    bool mayProve(const Place* place) const { return !useless && !hopeless.contains(place); }
  };

  z3::context& context() {
    if (!context_) context_ = options_.newContext();
    return *context_;
  }

  PlaceList openPlaces() const {
    PlaceList open;
    for (const Finding& finding : witnesses_.findings) {
      if (!finding.final) open.push_back(finding.place);
    }
    return open;
  }

  /// The time of `work` counts for each of `places`.
  void stage(const PlaceList& places, double steps,
             const std::function<void(const Budget&)>& work) {
    if (places.empty()) return;
    double left = 0;
    for (const Place* place : places)
      left = std::max(left, options_.seconds - witnesses_.findingAt(place).seconds);
    observer_.working(witnesses_.positionOf(places.front()), left);
    const Clock::time_point start = Clock::now();
    try {
      work(Budget(round_, steps, after(left)));
    } catch (const z3::exception& failure) {
      note(places, std::string("stopped by: ") + failure.msg());
    } catch (const Error& failure) {
      note(places, std::string("stopped by: ") + failure.what());
    } catch (const std::bad_alloc&) {
      note(places, "stopped by: out of memory");
    }
    const double spent = verifier::secondsSince(start);
    for (const Place* place : places) {
      Finding& finding = witnesses_.findingAt(place);
      finding.seconds += spent;
      finding.final = finding.final || finding.seconds >= options_.seconds;
      observer_.changed(witnesses_.positionOf(place), finding);
    }
  }

  void note(const PlaceList& places, const std::string& tried) {
    for (const Place* place : places) {
      Finding& finding = witnesses_.findingAt(place);
      if (!finding.final && std::ranges::count(finding.tried, tried) == 0)
        finding.tried.push_back(tried);
    }
  }

  Finding& settle(const Place* place, const std::string& method, bool unbounded = false) {
    Finding& finding = witnesses_.findingAt(place);
    if (finding.level == Level::Witnessed) {
      finding.final = true;
      return finding;
    }
    if (unbounded) {
      finding.level = Level::Bounded;
      finding.holdsOf = kUnbounded;
      idealMethods_.emplace(place, method);
      return finding;
    }
    return finding = {.place = place,
                      .level = Level::Proved,
                      .method = method,
                      .html = finding.html,
                      .cached = finding.cached,
                      .seconds = finding.seconds,
                      .final = true};
  }

  void test(double scale, const Budget& budget) {
    if (const std::optional<const Place*> failing = witnesses_.onlyRun(budget)) {
      for (const Place* place : openPlaces()) {
        if (place != *failing || witnesses_.findingAt(place).wraps) settle(place, "its only run");
      }
      return;
    }
    const auto times = static_cast<std::int64_t>(scale);
    witnesses_.test(kTests * times, kStepsOfATest * times, budget);
    for (const Place* place : options_.seeksWitnesses ? openPlaces() : PlaceList()) {
      witnesses_.findingAt(place).tests = witnesses_.tests();
    }
  }

  void deepen(bool unbounded, const Budget& budget) {
    const auto wanted = [&](const Place& place) {
      if (!witnesses_.has(&place)) return false;
      const Finding& finding = witnesses_.findingAt(&place);
      return !finding.final && (unbounded ? finding.holdsOf.empty() : !finding.wraps);
    };
    const Quarry quarry{wanted, [&](const Input& input) {
                          witnesses_.tryOut(
                              input, "unrolling",
                              budget.left() * Budget::kOperationsInAStep + kStepsOfATest);
                        }};
    const auto sought = [&] {
      PlaceList places = openPlaces();
      std::erase_if(places, [&](const Place* place) { return !wanted(*place); });
      return places;
    };
    note(openPlaces(), "unrolling");
    for (std::size_t& depth = depths_[unbounded ? 1 : 0];
         depth <= kDeepestUnrolling && !sought().empty(); depth += (depth + 1) / 2) {
      const std::optional<Unrolled> unrolled = unroll(program_, context(), depth, unbounded, quarry,
                                                      options_.maxDepth / kStackPerLevel, budget);
      if (!unrolled) return;
      for (const Place* place : unrolled->exhaustive ? sought() : PlaceList()) {
        if (unrolled->suspect.contains(place)) continue;
        if (unrolled->complete) {
          settle(place, "unrolling", unbounded);
        } else if (unrolled->inhabited && !unbounded) {
          Finding& finding = witnesses_.findingAt(place);
          finding.level = Level::Bounded;
          finding.covered = fmt::format(
              "executions in which loops, recursion and inputs go at most {} deep", depth);
        }
      }
      if (unrolled->complete) depth = kDeepestUnrolling;
    }
  }

  /// Those that are open, though they are safe on unbounded integers.
  PlaceList ideallySafe() {
    PlaceList places = openPlaces();
    std::erase_if(places,
                  [&](const Place* place) { return witnesses_.findingAt(place).holdsOf.empty(); });
    return places;
  }

  /// Those that are open, and that `reading` may yet prove.
  PlaceList hopeful(const Reading& reading, PlaceList places) {
    std::erase_if(places, [&](const Place* place) {
      const Finding& finding = witnesses_.findingAt(place);
      return finding.final || !reading.mayProve(place) ||
             (reading.presumed.empty() ? finding.wraps && !reading.approach.passed.empty()
                                       : !finding.holdsOf.empty());
    });
    return places;
  }

  void prove(Reading& reading, double steps) {
    if (!reading.encoding && !reading.useless) {
      reading.approach.kept = kept_;
      stage(openPlaces(), kStepsOfEncoding,
            [&](const Budget& budget) { build(reading, budget.end); });
    }
    if (!reading.encoding) return;
    proveAll(reading, openPlaces(), steps);
    if (!reading.presumed.empty()) respectLimits(reading, steps);
  }

  void proveAll(Reading& reading, PlaceList places, double steps) {
    places = hopeful(reading, std::move(places));
    if (!reading.approach.forgets) return proveGroup(reading, places, steps);
    for (const PlaceList& group : reading.cones->apart(places)) proveGroup(reading, group, steps);
  }

  /// A proof on unbounded integers stands if no limit is ever passed. If some may be, the place is
  /// proved again with those results unknown: first with all of them, for an index seldom depends
  /// on one, and then with as few as can be.
  void respectLimits(Reading& ideal, double steps) {
    const auto targets = [&] {
      PlaceList places = openPlaces();
      std::erase_if(places, [&](const Place* place) {
        const Finding& finding = witnesses_.findingAt(place);
        if (finding.holdsOf.empty()) return finding.wraps || ideal.mayProve(place);
        // What these add to the others is seldom what a bound needs.
        return finding.wraps || ((ideal.approach.exact || ideal.approach.probes) &&
                                 idealMethods_[place] != ideal.method);
      });
      return places;
    };
    const auto keeps = [&](const Reading& reading, PlaceList limits, double most = 1) {
      std::erase_if(limits, [&](const Place* limit) { return kept_.contains(limit); });
      bool kept = limits.empty();
      const double share =
          static_cast<double>(limits.size()) / static_cast<double>(reading.presumed.size());
      stage(kept ? PlaceList() : targets(), steps * std::clamp(share, kShareOfALimit, most),
            [&](const Budget& budget) {
              kept = solveFor(reading, limits, budget).status == Status::Refuted;
            });
      return kept;
    };
    const auto passing = [&](const Places& passed) {
      auto reading = std::make_unique<Reading>(Reading{ideal.method, ideal.approach});
      reading->approach.kept = kept_;
      reading->approach.passed = passed;
      stage(targets(), kStepsOfEncoding,
            [&](const Budget& budget) { build(*reading, budget.end); });
      return reading;
    };
    const auto keepsAll = [&](PlaceList more, double most) {
      if (!keeps(ideal, std::move(more) + ideal.presumed, most)) return false;
      kept_.insert(ideal.presumed.begin(), ideal.presumed.end());
      ideal.presumed.clear();
      for (const Place* place : ideallySafe())
        observer_.changed(witnesses_.positionOf(place), settle(place, idealMethods_[place]));
      return true;
    };
    if (keepsAll({}, kShareOfALimit)) return;
    Places all;
    for (const Place& limit : program_.limits) {
      if (!kept_.contains(&limit)) all.insert(&limit);
    }
    if (const auto blind = passing(all); blind->encoding) proveAll(*blind, targets(), steps);
    // What a place asks for is often the bound that is needed.
    if (keepsAll(targets(), 1)) return;
    std::unique_ptr<Reading> last;
    for (Places passed; ideal.presumed.size() > 1;) {
      const Reading& reading = last ? *last : ideal;
      if (!reading.encoding || targets().empty()) return;
      const std::size_t before = passed.size();
      for (const Place* limit :
           last&& keeps(reading, reading.presumed) ? PlaceList() : reading.presumed) {
        if (!keeps(reading, {limit})) passed.insert(limit);
      }
      if (passed.size() == before) {
        kept_.insert(reading.presumed.begin(), reading.presumed.end());
        if (!last) keepsAll({}, 1);
        if (last && !std::exchange(last->presumed, {}).empty()) proveAll(*last, targets(), steps);
        return;
      }
      last = passing(passed);
    }
  }

  void proveGroup(Reading& reading, PlaceList places, double steps) {
    const bool favoured = reading.approach.defines;
    const bool several = places.size() > 1;
    if (several && proveTogether(reading, places, steps)) return;
    if (several && round_ == 0 && !favoured && !reading.approach.forgets) return;
    // One hard place must not keep the others open.
    places = hopeful(reading, std::move(places));
    for (const Place* place : places) {
      proveTogether(reading, {place},
                    steps * (favoured ? kFavour : 1) / static_cast<double>(places.size()));
    }
  }

  void build(Reading& reading, Clock::time_point end) {
    reading.useless = true;
    const Encoding* first = readings_.front().encoding.get();
    if (first != nullptr && !first->isCoarse() && !reading.approach.exact &&
        reading.approach.passed.empty() && !reading.approach.probes)
      return;
    const auto isArray = [](const TypeNode& type) {
      return type.is(Kind::Array) && type.element()->isPlain();
    };
    if (reading.approach.probes && std::ranges::none_of(program_.types, isArray)) return;
    try {
      reading.encoding =
          encode(program_, reading.vocabulary.emplace(context()), reading.approach, options_, end);
    } catch (const Overwhelmed& obstacle) {
      return note(openPlaces(), fmt::format("not {}, for {}", reading.method, obstacle.what()));
    }
    reading.useless = false;
    reading.cones.emplace(reading.encoding->clauses(), *reading.vocabulary);
    Places asked;
    for (const Clause& clause : reading.encoding->clauses()) asked.insert(clause.place);
    for (const Place& limit : program_.limits) {
      if (asked.contains(&limit)) reading.presumed.push_back(&limit);
    }
    for (const Place* place : openPlaces()) {
      if (!asked.contains(place) && (reading.presumed.empty() || reading.approach.passed.empty()))
        settle(place, "evaluation", !reading.presumed.empty());
    }
    note(openPlaces(), reading.method);
  }

  Result solveFor(const Reading& reading, const PlaceList& places, const Budget& budget) const {
    return solve(
        *reading.encoding,
        formulasOf(reading.cones->of(places), {places.begin(), places.end()}, *reading.vocabulary),
        options_, budget);
  }

  /// Returns false if the budget ran out on them.
  bool proveTogether(Reading& reading, PlaceList places, double steps) {
    places = hopeful(reading, std::move(places));
    std::optional<Result> result;
    const double size = reading.approach.forgets
                            ? static_cast<double>(reading.cones->of(places).size()) / kUsualClauses
                            : 1;
    stage(places, steps * std::max(size, 1.0), [&](const Budget& budget) {
      result = solveFor(reading, places, budget);
      if (result->status == Status::Proved) tryInputsOf(*result, *reading.encoding);
      for (const Place* place : places) record(place, *result, reading);
    });
    if (result && result->status == Status::Refuted) return true;
    if (result && verifier::wasCutShort(*result)) return false;
    const Place* culprit = result ? culpritIn(*result, *reading.encoding) : nullptr;
    if (std::erase(places, culprit) > 0) {
      reading.hopeless.insert(culprit);
      return proveTogether(reading, places, steps);
    }
    if (places.size() < 2) {
      reading.hopeless.insert(places.begin(), places.end());
      return true;
    }
    const auto middle = places.begin() + std::ssize(places) / 2;
    const bool first = proveTogether(reading, {places.begin(), middle}, steps);
    return proveTogether(reading, {middle, places.end()}, steps) && first;
  }

  const Place* culpritIn(const Result& result, const Encoding& encoding) const {
    for (const z3::expr& fact : result.lemmas) {
      if (!fact.is_app() || !z3::eq(fact.decl(), encoding.failures())) continue;
      const mpz_class position = numberIn(fact.arg(0)).value_or(-1);
      if (position >= 0 && position < program_.places.size())
        return program_.places[position.get_ui()];
    }
    return nullptr;
  }

  void record(const Place* place, const Result& result, const Reading& reading) {
    Finding& finding = witnesses_.findingAt(place);
    if (result.status != Status::Refuted || finding.final) return;
    if (settle(place, reading.method, !reading.presumed.empty()).level == Level::Witnessed) return;
    finding.cached = result.cached;
    finding.html = result.html;
  }

  /// A derivation gives the arguments that are numbers. The others are taken at their simplest.
  void tryInputsOf(const Result& result, const Encoding& encoding) {
    for (const z3::expr& fact : result.lemmas) {
      if (!fact.is_app() || !z3::eq(fact.decl(), encoding.inputs())) continue;
      Input input;
      unsigned next = 0;
      for (const Parameter& parameter : program_.inputs) {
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

  const Program& program_;
  const CheckOptions& options_;
  const verifier::Observer& observer_;
  Witnesses witnesses_;
  std::unique_ptr<z3::context> context_;
  std::array<Reading, 4> readings_{
      {{"refinement types", {.elements = false}},
       {"refinement types with elements", {}},
       {"induction", {.exact = true, .shares = true}},
       {"following one element", {.elements = false, .probes = true}}}};
  /// Its clauses grow no faster than the program.
  Reading local_{"refinement types",
                 {.elements = false, .shares = true, .inlines = false, .forgets = true}};
  /// The limits that no run passes.
  Places kept_;
  std::map<const Place*, std::string> idealMethods_;
  int round_ = 0;
  /// Of unrolling, on the integers as they are and on unbounded ones.
  std::array<std::size_t, 2> depths_{1, 1};
};

}  // namespace

void check(const Program& program, const Notation& notation, const CheckOptions& options,
           std::vector<Finding> findings, const verifier::Observer& observer,
           const Strategy& strategy) {
  Checker(program, notation, options, std::move(findings), observer).run(strategy);
}

}  // namespace cinch::lambda
