#include "integration/verifier/checking/checker.h"

#include <fmt/format.h>

#include <cmath>

#include "integration/verifier/checking/proofs.h"
#include "integration/verifier/checking/unroller.h"

namespace cinch::verifier {
namespace {

using Seconds = std::chrono::duration<double>;

// What each stage gets for one place in the first round, in seconds.
constexpr double kSweep = 1.0;
constexpr double kTesting = 0.03;
constexpr double kDeduction = 0.15;
constexpr double kFirstInduction = 0.12;
constexpr double kInduction = 0.3;
constexpr double kInference = 0.4;
constexpr double kSecondInference = 0.1;
constexpr double kLongLists = 0.1;
constexpr double kUnrolling = 0.1;
constexpr const char* kFromCache = "the cache";
constexpr double kGrowth = 3.5;
constexpr double kLongestSeconds = 1e8;
/// A place gets these rounds even if every search says that it has nothing left to try.
constexpr int kLeastRounds = 3;

std::string describe(const Bounds& bounds) {
  const std::string depth =
      fmt::format("executions in which recursion and lists go at most {} deep", bounds.depth);
  return bounds.bits == 0 ? depth : fmt::format("{}, on integers of {} bits", depth, bounds.bits);
}

bool usesRounding(const Program& program) {
  return program.uses([](const Expression& expression) {
    return expression.type->is(Kind::Float) || expression.type->is(Kind::Decimal);
  });
}

/// All that needs the program in logic.
struct Logic {
  Logic(const Program& program, const CheckOptions& options, Witnesses& witnesses)
      : context(options.newContext()),
        encoding(*context, program, options.fractions),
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

class Checker {
 public:
  Checker(const Module& module, const CheckOptions& options, std::vector<Finding> findings,
          const Observer& observer)
      : module_(module),
        program_(module.program()),
        options_(options),
        findings_(std::move(findings)),
        observer_(observer),
        witnesses_(program_, options.maxDepth, options.seed,
                   {[this](const Place* place) { return wanted(place); },
                    [this](const Place* place, const Input& input, const std::string& method) {
                      record(place, input, method);
                    }}),
        approximate_(options.fractions == Fractions::Approximate && usesRounding(program_)) {
    for (std::size_t i = 0; i < findings_.size(); ++i) positions_[findings_[i].place] = i;
  }

  std::vector<Finding> run(int rounds) {
    for (const Input& suspect : options_.suspects) {
      witnesses_.run(suspect, {}, kFromCache, {0, Clock::now() + std::chrono::seconds(1)});
    }
    // A quick test spares the proofs that would fail. But where rounding is to be ignored, a
    // proof comes before a test that would not ignore it.
    if (!approximate_) stage(kTesting, 0, &Checker::test);
    stage(kSweep, 0, &Checker::prove<&Proofs::sweep>);
    for (int round = 0; round < rounds && !std::ranges::all_of(findings_, &Finding::final);
         ++round) {
      if (round == 0) {
        stage(kDeduction, round, &Checker::prove<&Proofs::deduce>);
        // What is proved of one function is a lemma for the goals about whole calls.
        stage(kFirstInduction, round, &Checker::prove<&Proofs::inductLocally>);
      }
      stage(round == 0 ? kFirstInduction : kInduction, round, &Checker::prove<&Proofs::induct>);
      stage(kInference, round, &Checker::prove<&Proofs::infer>);
      stage(kSecondInference, round, &Checker::prove<&Proofs::inferAgain>);
      stage(kTesting, round + 1, &Checker::test);
      stage(kLongLists, round, &Checker::seekLongLists);
      stage(kUnrolling, round, &Checker::unroll);
    }
    return std::move(findings_);
  }

 private:
  using Stage = void (Checker::*)(Finding&, const Budget&);

  bool wanted(const Place* place) const {
    const Finding& finding = findings_[positions_.at(place)];
    // A run overrules a proof, which can happen where that took fractions for real numbers.
    return finding.level != Level::Witnessed;
  }

  void record(const Place* place, const Input& input, const std::string& method) {
    Finding& finding = findings_[positions_.at(place)];
    finding = {.place = place,
               .level = Level::Witnessed,
               .method = method,
               .witness = module_.textOf(input),
               .cached = method == kFromCache,
               .seconds = finding.seconds,
               .final = true};
    observer_.changed(positions_.at(place), finding);
  }

  /// Leaves it null if the program has no encoding.
  void buildLogic() {
    try {
      if (logic_ || !obstacle_.empty()) return;

      logic_ = std::make_unique<Logic>(program_, options_, witnesses_);
    } catch (const Unencodable& failure) {
      obstacle_ = failure.what();
    } catch (const std::bad_alloc&) {
      obstacle_ = "it is out of memory";
    } catch (const z3::exception& failure) {
      obstacle_ = std::string("Z3 says: ") + failure.msg();
    }
  }

  void stage(double seconds, int round, Stage work) {
    for (std::size_t i = 0; i < findings_.size(); ++i) {
      Finding& finding = findings_[i];
      if (finding.final) continue;
      buildLogic();
      const Clock::time_point start = Clock::now();
      const auto after = [&](double more) {
        return start + std::chrono::duration_cast<Clock::duration>(
                           Seconds(std::min(more, kLongestSeconds)));
      };
      const double left = options_.seconds - finding.seconds;
      observer_.working(i, after(left));
      try {
        (this->*work)(finding, {round, after(std::min(left, seconds * std::pow(kGrowth, round)))});
      } catch (const z3::exception& failure) {
        giveUp(finding, failure.msg());
      } catch (const Error& failure) {
        giveUp(finding, failure.what());
      } catch (const std::bad_alloc&) {
        giveUp(finding, "out of memory");
      }
      finding.seconds += Seconds(Clock::now() - start).count();
      finding.final = finding.final || finding.seconds >= options_.seconds;
      observer_.changed(i, finding);
    }
  }

  /// What was cut short may hold guesses that are not proved, so the logic is built anew.
  void giveUp(Finding& finding, const std::string& reason) {
    logic_.reset();
    if (finding.level == Level::Witnessed) return;
    finding.tried.push_back("stopped by: " + reason.substr(0, reason.find('\n')));
    finding.final = true;
  }

  template <bool (Proofs::*method)(Finding&, const Budget&)>
  void prove(Finding& finding, const Budget& budget) {
    if (!logic_) return;
    Finding notes = finding;
    const bool proved = (logic_->proofs.*method)(notes, budget);
    // The search may have come across a witness.
    if (finding.level == Level::Witnessed) return;
    finding = std::move(notes);
    if (proved) settle(finding);
  }

  void settle(Finding& finding) const {
    if (finding.method != "induction") {
      finding.explanation.clear();
      finding.html.clear();
    }
    finding.level = Level::Proved;
    finding.covered.clear();
    finding.tests.reset();
    finding.tried.clear();
    finding.approximate = approximate_;
    finding.final = true;
  }

  void test(Finding& finding, const Budget& budget) {
    std::vector<const Function*> entries =
        logic_ ? std::vector<const Function*>() : program_.entryPoints;
    for (const Procedure* entry : logic_ ? logic_->entriesTo(finding.place) : Procedures()) {
      entries.push_back(entry->source);
    }
    std::size_t count = 0;
    for (const Function* entry : entries) {
      witnesses_.test(*entry, finding.place, budget);
      count += witnesses_.testsOf(*entry);
    }
    if (!finding.final) finding.tests = count;
  }

  void seekLongLists(Finding& finding, const Budget& budget) {
    if (logic_) logic_->proofs.seekLongLists(finding.place, budget);
  }

  void unroll(Finding& finding, const Budget& budget) {
    if (!logic_) {
      finding.tried = {"no proof was tried, for " + obstacle_};
      finding.final = budget.round + 1 >= kLeastRounds;
      return;
    }
    std::list<Unroller>& unrollers = logic_->unrollersFor(finding.place);
    auto waiting = static_cast<int>(unrollers.size());
    for (Unroller& unroller : unrollers) {
      const Procedure& entry = unroller.entry();
      unroller.search(
          {budget.round, Clock::now() + budget.left() / waiting--}, [&](const z3::model& model) {
            Decoder decoder(logic_->encoding, model);
            return witnesses_.run(decoder.inputOf(entry), decoder.oracleFor(*entry.source),
                                  "unrolling", budget) == finding.place;
          });
      if (finding.final) return;
    }
    finding.method = "unrolling";
    if (std::ranges::all_of(unrollers, &Unroller::complete)) return settle(finding);
    noteCoverage(finding, unrollers);
    finding.final = budget.round + 1 >= kLeastRounds &&
                    !logic_->proofs.isInducting(finding.place) &&
                    std::ranges::all_of(unrollers, &Unroller::exhausted);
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
    if (common.depth == 0) return;
    finding.level = Level::Bounded;
    finding.covered = describe(common);
    finding.approximate = approximate_;
  }

  const Module& module_;
  const Program& program_;
  const CheckOptions& options_;
  std::vector<Finding> findings_;
  const Observer& observer_;
  Witnesses witnesses_;
  bool approximate_;
  std::map<const Place*, std::size_t> positions_;
  std::unique_ptr<Logic> logic_;
  /// Why there is no logic.
  std::string obstacle_;
};

}  // namespace

std::vector<Finding> findingsFor(const Program& program) {
  std::vector<Finding> findings;
  for (const Place* place : program.places) findings.push_back({place});
  return findings;
}

std::vector<Finding> check(const Module& module, const CheckOptions& options,
                           std::vector<Finding> findings, const Observer& observer) {
  if (options.fractions == Fractions::Exact && usesRounding(module.program())) {
    // What the conservative encoding proves is exactly true, and it proves it far sooner.
    CheckOptions first = options;
    first.fractions = Fractions::Conservative;
    findings = Checker(module, first, std::move(findings), observer).run(1);
  }
  return Checker(module, options, std::move(findings), observer)
      .run(std::numeric_limits<int>::max());
}

}  // namespace cinch::verifier
