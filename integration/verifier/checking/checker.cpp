#include "integration/verifier/checking/checker.h"

#include <fmt/format.h>

#include <cmath>

#include "integration/verifier/checking/ledger.h"
#include "integration/verifier/checking/proofs.h"
#include "integration/verifier/checking/unroller.h"

namespace cinch::verifier {
namespace {

// The steps that each stage gets for one place in the first round.
constexpr double kSweep = 3e6;
constexpr double kTesting = 1e5;
constexpr double kDeduction = 4.5e5;
constexpr double kFirstInduction = 2.5e5;
constexpr double kInduction = 6e5;
/// The first has the relaxed arithmetic, whose steps are quick.
constexpr double kFirstInference = 3.6e6;
constexpr double kInference = 1.5e6;
constexpr double kSecondInference = 4e5;
constexpr double kLongLists = 3e5;
constexpr double kUnrolling = 3e5;
constexpr double kGrowth = 3.5;
/// A place gets these rounds even if every search says that it has nothing left to try.
constexpr int kLeastRounds = 3;

std::string describe(const Bounds& bounds) {
  const std::string depth = fmt::format(
      "executions in which recursion, lists and data together go at most {} deep", bounds.depth);
  return bounds.bits == 0 ? depth : fmt::format("{}, on integers of {} bits", depth, bounds.bits);
}

/// A value can come to a comparison inside any other, so it is the types that tell.
bool usesRounding(const Program& program) {
  std::set<Type> seen;
  const std::function<bool(Type)> rounds = [&](Type type) {
    return seen.insert(type).second && (type->is(Kind::Float) || type->is(Kind::Decimal) ||
                                        std::ranges::any_of(type->parts, rounds));
  };
  return program.uses([&](const Expression& expression) { return rounds(expression.type); });
}

/// One way to take fractions, and what a proof in it is worth.
struct Reading {
  enum class Worth : std::uint8_t { Proof, Approximate, OnRealsOnly };

  Fractions fractions;
  Worth worth = Worth::Proof;
  int rounds = std::numeric_limits<int>::max();
};

/// What the conservative encoding proves is exactly true, and it proves it far sooner.
std::vector<Reading> readingsFor(const Program& program, std::optional<Fractions> asked) {
  if (!usesRounding(program)) return {{Fractions::Conservative}};
  if (!asked) {
    return {{Fractions::Conservative},
            {Fractions::Approximate, Reading::Worth::OnRealsOnly},
            {Fractions::Exact}};
  }
  if (asked == Fractions::Exact)
    return {{Fractions::Conservative, Reading::Worth::Proof, 1}, {Fractions::Exact}};
  return {{*asked,
           asked == Fractions::Approximate ? Reading::Worth::Approximate : Reading::Worth::Proof}};
}

/// All that needs the program in logic.
struct Logic {
  Logic(const Program& program, const CheckOptions& options, Fractions fractions,
        Witnesses& witnesses)
      : context(options.newContext()),
        encoding(*context, program, fractions),
        sites(encoding),
        proofs(encoding, sites, witnesses,
               {.seed = options.seed, .cache = options.cache, .html = options.html}) {}

  /// In the order of the program.
  Procedures entriesTo(const Place* place) const {
    Procedures entries;
    std::ranges::copy_if(
        sites.reaching(place), std::back_inserter(entries),
        [](const Procedure* procedure) { return procedure->is(Procedure::Role::Entry); });
    std::ranges::sort(entries, {}, [](const Procedure* entry) { return entry->component.number; });
    return entries;
  }

  std::list<Unroller>& unrollersFor(const Place* place) {
    const auto [known, added] = unrollers.try_emplace(place);
    for (const Procedure* entry : added ? entriesTo(place) : Procedures()) {
      known->second.emplace_back(encoding, *entry, place, sites.reaching(place));
    }
    return known->second;
  }

  std::unique_ptr<z3::context> context;
  Encoding encoding;
  CallSites sites;
  Proofs proofs;
  std::map<const Place*, std::list<Unroller>> unrollers;
};

/// The stages, in one reading of the program.
class Checker {
 public:
  Checker(Ledger& ledger, const CheckOptions& options, Reading reading)
      : ledger_(ledger), options_(options), reading_(reading) {}

  void run(int round) {
    if (round >= reading_.rounds) return;
    if (round == 0) {
      // A quick test spares the proofs that would fail.
      stage(kTesting, round, &Checker::test);
      stage(kSweep, round, &Checker::prove<&Proofs::sweep>);
      stage(kDeduction, round, &Checker::prove<&Proofs::deduce>);
      // What is proved of one function is a lemma for the goals about whole calls.
      stage(kFirstInduction, round, &Checker::inductEarly<&Proofs::inductLocally>);
      stage(kFirstInduction, round, &Checker::inductEarly<&Proofs::induct>);
    }
    // Inference goes on where it stopped and serves all places, so later it comes first.
    stage(round == 0 ? kFirstInference : kInference, round, &Checker::prove<&Proofs::infer>);
    stage(kSecondInference, round, &Checker::prove<&Proofs::inferAgain>);
    if (round > 0) stage(kInduction, round, &Checker::prove<&Proofs::induct>);
    stage(kTesting, round + 1, &Checker::test);
    stage(kLongLists, round, &Checker::seekLongLists);
    stage(kUnrolling, round, &Checker::unroll);
  }

  /// Whether it has nothing more to try for a place, once `round` is over.
  bool isDone(const Place* place, int round) const {
    return round + 1 >= reading_.rounds || done_.contains(place);
  }

 private:
  using Stage = void (Checker::*)(Finding&, const Budget&);

  /// Leaves it null if the program has no encoding.
  void buildLogic() {
    try {
      if (logic_ || !obstacle_.empty()) return;

      logic_ =
          std::make_unique<Logic>(ledger_.program, options_, reading_.fractions, ledger_.witnesses);
    } catch (const Unencodable& failure) {
      obstacle_ = failure.what();
    } catch (const std::bad_alloc&) {
      obstacle_ = "it is out of memory";
    } catch (const z3::exception& failure) {
      obstacle_ = std::string("Z3 says: ") + failure.msg();
    }
  }

  void stage(double steps, int round, Stage work) {
    for (std::size_t i = 0; i < ledger_.findings.size(); ++i) {
      Finding& finding = ledger_.findings[i];
      if (finding.final || done_.contains(finding.place)) continue;
      buildLogic();
      const Clock::time_point start = Clock::now();
      const double left = options_.seconds - finding.seconds;
      ledger_.observer.working(i, left);
      try {
        (this->*work)(finding, Budget(round, steps * std::pow(kGrowth, round), after(left)));
      } catch (const z3::exception& failure) {
        giveUp(finding, failure.msg());
      } catch (const Error& failure) {
        giveUp(finding, failure.what());
      } catch (const std::bad_alloc&) {
        giveUp(finding, "out of memory");
      }
      finding.seconds += secondsSince(start);
      finding.final = finding.final || finding.seconds >= options_.seconds;
      ledger_.observer.changed(i, finding);
    }
  }

  /// What was cut short may hold guesses that are not proved, so the logic is built anew.
  void giveUp(Finding& finding, const std::string& reason) {
    logic_.reset();
    if (finding.level == Level::Witnessed) return;
    finding.tried.push_back("stopped by: " + reason.substr(0, reason.find('\n')));
    done_.insert(finding.place);
  }

  template <bool (Proofs::*method)(Finding&, const Budget&)>
  void prove(Finding& finding, const Budget& budget) {
    if (!logic_) return;
    Finding notes = finding;
    const bool proved = (logic_->proofs.*method)(notes, budget);
    // The search may have come across a witness.
    if (finding.level == Level::Witnessed) return;
    if (reading_.worth != Reading::Worth::OnRealsOnly) finding = std::move(notes);
    if (proved) settle(finding);
  }

  /// An overflow is ruled out by bounds, which inference finds far sooner than an induction does.
  template <bool (Proofs::*method)(Finding&, const Budget&)>
  void inductEarly(Finding& finding, const Budget& budget) {
    if (finding.place->kind != Place::Kind::Overflow) prove<method>(finding, budget);
  }

  void settle(Finding& finding) {
    if (reading_.worth == Reading::Worth::OnRealsOnly) {
      finding.level = Level::Bounded;
      finding.holdsOf = "real numbers, which do not round";
      done_.insert(finding.place);
      return;
    }
    if (logic_->sites.checksOf(finding.place).empty()) finding.method = "being out of reach";
    if (finding.method != "induction") {
      finding.explanation.clear();
      finding.html.clear();
    }
    finding.level = Level::Proved;
    finding.covered.clear();
    finding.holdsOf.clear();
    finding.tests.reset();
    finding.tried.clear();
    finding.approximate = reading_.worth == Reading::Worth::Approximate;
    finding.final = true;
  }

  void test(Finding& finding, const Budget& budget) {
    if (!options_.reread) return;
    std::vector<const Function*> entries =
        logic_ ? std::vector<const Function*>() : ledger_.program.entryPoints;
    for (const Procedure* entry : logic_ ? logic_->entriesTo(finding.place) : Procedures()) {
      entries.push_back(entry->source);
    }
    std::size_t count = 0;
    for (const Function* entry : entries) {
      ledger_.witnesses.test(*entry, finding.place, budget);
      count += ledger_.witnesses.testsOf(*entry);
    }
    if (!finding.final) finding.tests = count;
  }

  void seekLongLists(Finding& finding, const Budget& budget) {
    if (logic_) logic_->proofs.seekLongLists(finding.place, budget);
  }

  void unroll(Finding& finding, const Budget& budget) {
    if (!logic_) {
      finding.tried = {"no proof was tried, for " + obstacle_};
      if (budget.round + 1 >= kLeastRounds) done_.insert(finding.place);
      return;
    }
    std::list<Unroller>& unrollers = logic_->unrollersFor(finding.place);
    auto waiting = static_cast<int>(unrollers.size());
    for (Unroller& unroller : unrollers) {
      const Procedure& entry = unroller.entry();
      unroller.search(budget.part(budget.round, budget.left() / waiting--),
                      [&](const z3::model& model) {
                        Decoder decoder(logic_->encoding, model);
                        return ledger_.witnesses
                                   .run(decoder.inputOf(entry), decoder.oracleFor(*entry.source),
                                        "unrolling", budget)
                                   .place == finding.place;
                      });
      if (finding.final) return;
    }
    finding.method = "unrolling";
    if (std::ranges::all_of(unrollers, &Unroller::complete)) return settle(finding);
    if (reading_.worth != Reading::Worth::OnRealsOnly) noteCoverage(finding, unrollers);
    if (budget.round + 1 >= kLeastRounds && !logic_->proofs.isInducting(finding.place) &&
        std::ranges::all_of(unrollers, &Unroller::exhausted)) {
      done_.insert(finding.place);
    }
  }

  void noteCoverage(Finding& finding, const std::list<Unroller>& unrollers) const {
    finding.tried = {"induction", "unrolling"};
    if (std::ranges::any_of(unrollers, &Unroller::misled)) {
      finding.tried.back() += ", which gave a model that did not fail when it was run";
    }
    Bounds common{std::numeric_limits<std::size_t>::max(), 0};
    for (const Unroller& unroller : unrollers) {
      if (unroller.complete()) continue;
      const Bounds own = unroller.cleared().value_or(Bounds());
      common.depth = std::min(common.depth, own.depth);
      if (own.bits != 0 && (common.bits == 0 || own.bits < common.bits)) common.bits = own.bits;
    }
    const auto inhabited = [&](const Unroller& unroller) { return unroller.returnsWithin(common); };
    if (common.depth == 0 || std::ranges::none_of(unrollers, inhabited)) return;
    finding.level = Level::Bounded;
    finding.covered = describe(common);
    finding.approximate = reading_.worth == Reading::Worth::Approximate;
  }

  Ledger& ledger_;
  const CheckOptions& options_;
  Reading reading_;
  std::set<const Place*> done_;
  std::unique_ptr<Logic> logic_;
  /// Why there is no logic.
  std::string obstacle_;
};

}  // namespace

std::vector<Finding> findingsFor(const std::vector<const Place*>& places) {
  std::vector<Finding> findings;
  for (const Place* place : places) findings.push_back({place});
  return findings;
}

std::vector<Finding> check(const Module& module, const CheckOptions& options,
                           std::vector<Finding> findings, const Observer& observer) {
  Ledger ledger(module, options, std::move(findings), observer);
  ledger.runSuspects();
  std::list<Checker> checkers;
  for (const Reading& reading : readingsFor(ledger.program, options.fractions))
    checkers.emplace_back(ledger, options, reading);
  for (int round = 0;
       round < options.rounds && !std::ranges::all_of(ledger.findings, &Finding::final); ++round) {
    for (Checker& checker : checkers) checker.run(round);
    for (std::size_t i = 0; i < ledger.findings.size(); ++i) {
      Finding& finding = ledger.findings[i];
      // What is left for a place that holds on real numbers is rounding, which seldom yields late.
      finding.final = finding.final || (!finding.holdsOf.empty() && round >= 1) ||
                      std::ranges::all_of(checkers, [&](const Checker& checker) {
                        return checker.isDone(finding.place, round);
                      });
      observer.changed(i, finding);
    }
  }
  return std::move(ledger.findings);
}

}  // namespace cinch::verifier
