// The finders that only run the formula: on random inputs, and by narrowing.
#include <algorithm>

#include "prover/refute/finder.h"

namespace cinch {
namespace {

constexpr std::int64_t kTestFuel = 20000;
constexpr std::int64_t kConstantFuel = 5000000;
constexpr std::int64_t kTermsInAStep = 150;
constexpr std::int64_t kRunsAtATime = 16;
constexpr int kRunsBeforeRestart = 400;
constexpr int kLargestNarrowedSize = 40;
constexpr int kLargestSize = 120;
constexpr int kTestsForALongOne = 200;
constexpr int kLongestInput = 1100;
constexpr int kTestsForACount = 8;
constexpr std::int64_t kFirstCount = 16;
constexpr std::int64_t kLastCount = 2048;
/// Counting stops once so many of its runs have had no value, for larger numbers will fare no
/// better.
constexpr int kMostEndlessCounts = 4;
/// The share of depth-first narrowing once it prunes well: it then does better than Z3.
constexpr int kShareOfAPuzzle = 40;

/// The target, compiled, with its ground calls worked out once.
class Runner : public Finder {
 protected:
  Runner(Session& session, const Target& target)
      : session_(session),
        variables_(target.variables),
        evaluator_(session.definitions, &session.solver),
        generator_(evaluator_) {
    generator_.addLandmarks(target.formula, session.definitions);
    Terms parameters;
    TermMap<Term> named;
    visit(target.formula, [&](Term term) {
      if (!term.isGround() || !term.hasCalls()) return term.hasCalls();
      const Value value = evaluator_.run(term, kConstantFuel);
      if (evaluator_.heap().hash(value) == 0) return false;
      parameters.push_back(named[term] = session.bank.newVariable("c", term.sort()));
      constants_.push_back(value);
      return false;
    });
    append(parameters, variables_);
    const Term formula = replace(target.formula, named);
    routine_ = evaluator_.compile(parameters, formula);
    weight_ += std::ssize(subtermsWhere(formula, [](Term term) { return !term.isValue(); })) /
               kTermsInAStep;
  }

  /// Whether the budget allows another batch of runs.
  bool goOn(std::int64_t until, std::int64_t runs) {
    session_.deadline.check();
    session_.steps += runs * weight_ + (evaluator_.spent() - counted_) / kCallsInAStep;
    counted_ = evaluator_.spent();
    return session_.spent() < until;
  }

  Session& session_;
  Terms variables_;
  Evaluator evaluator_;
  Generator generator_;
  Values constants_;
  std::unique_ptr<Routine> routine_;
  const SymbolSet unconstrained_;
  /// The cost of a run, relative to a small formula. The evaluator itself counts only calls.
  std::int64_t weight_ = 1;

 private:
  std::int64_t counted_ = 0;
};

class RandomTesting : public Runner {
 public:
  RandomTesting(Session& session, const Target& target)
      : Runner(session, target),
        world_(evaluator_, generator_, unconstrained_),
        random_(session.seed) {
    generator_.drawFrom(session.tester.exemplars());
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      if (variables_[i].sort()->isInt()) integers_.push_back(i);
    }
  }

  std::optional<Witness> search(std::int64_t until) override {
    evaluator_.setWorld(&world_);
    while (goOn(until, 2)) {
      const HeapScope scope(evaluator_.heap());
      Falsifier falsifier;
      const Style style = nextStyle();
      world_.reseed(random_.next(), style, &falsifier.choices);
      for (const Term variable : variables_) {
        falsifier.values.push_back(generator_.generate(variable.sort(), style, random_));
      }
      const Value value = fuel_.run(evaluator_, *routine_, argumentsOf(falsifier));
      if (!value.isFalse() && !failsAtNextNumber(falsifier)) continue;
      if (auto witness = witnessOf(falsifier, variables_, evaluator_)) return witness;
    }
    return std::nullopt;
  }

  const char* name() const override { return "random tests"; }
  bool exhausted() const override { return variables_.empty() && tests_ > kRunsBeforeRestart; }
  int share() const override { return 1; }
  void report(Coverage& coverage) const override { coverage.randomTests += tests_; }

 private:
  Values argumentsOf(const Falsifier& falsifier) const {
    Values arguments = constants_;
    append(arguments, falsifier.values);
    return arguments;
  }

  /// Random integers are small or near a constant, and the `n` with `sum(n) = 20100` is neither. So
  /// now and then a test is run again, with the integer variables in turn at each number in turn.
  bool failsAtNextNumber(Falsifier& falsifier) {
    if (integers_.empty() || tests_ % kTestsForACount != 0 || endlessCounts_ >= kMostEndlessCounts)
      return false;
    const std::int64_t number = kFirstCount + counts_ / std::ssize(integers_);
    if (number > kLastCount) return false;
    falsifier.values[integers_[static_cast<std::size_t>(counts_++) % integers_.size()]] =
        Value::small(number);
    const Value value = evaluator_.run(*routine_, argumentsOf(falsifier), kTestFuel);
    if (!value.isTrue()) ++endlessCounts_;
    return value.isFalse();
  }

  /// Most tests stay small, and the largest grow with the time that is spent. A few are as long as
  /// a constant of the problem, with elements that hardly differ: that is where a counter wraps.
  Style nextStyle() {
    const int ceiling = static_cast<int>(std::min<std::int64_t>(2 + ++tests_ / 25, kLargestSize));
    const std::vector<mpz_class>& landmarks = generator_.landmarks();
    if (tests_ % kTestsForALongOne == 0 && !landmarks.empty()) {
      const mpz_class& length = landmarks[random_.indexBelow(landmarks.size())];
      if (length > 0 && length <= kLongestInput) {
        return {.size = static_cast<int>(length.get_si()) + random_.below(3),
                .spread = 1 + random_.below(2),
                .full = true};
      }
    }
    return Style::random(random_,
                         1 + random_.below(random_.oneIn(4) ? ceiling : std::min(ceiling, 10)));
  }

  RandomWorld world_;
  Random random_;
  FuelGauge fuel_{kTestFuel};
  std::int64_t tests_ = 0;
  /// The positions of the integer variables.
  std::vector<std::size_t> integers_;
  std::int64_t counts_ = 0;
  int endlessCounts_ = 0;
};

class NarrowingFinder : public Runner {
 public:
  NarrowingFinder(Session& session, const Target& target, Narrowing::Order order)
      : Runner(session, target),
        order_(order),
        narrowing_(evaluator_, *routine_, constants_, sortsOf(variables_), unconstrained_,
                   generator_.landmarks(),
                   {.fuel = variables_.empty() ? kConstantFuel : kTestFuel,
                    .order = order,
                    .restartAfter = kRunsBeforeRestart,
                    .largestRandomSize = kLargestNarrowedSize,
                    .seed = session.seed}) {}

  std::optional<Witness> search(std::int64_t until) override {
    const std::int64_t runs = std::max<std::int64_t>(kRunsAtATime / weight_, 1);
    while (!exhausted_ && goOn(until, (runs + 1) / 2)) {
      const Narrowing::Status status = narrowing_.search(variables_.empty() ? 1 : runs);
      exhausted_ = status == Narrowing::Status::Exhausted;
      if (status != Narrowing::Status::Found) continue;
      const HeapScope scope(evaluator_.heap());
      if (auto witness = witnessOf(narrowing_.falsifier(), variables_, evaluator_)) return witness;
    }
    return std::nullopt;
  }

  const char* name() const override { return "narrowing"; }
  bool exhausted() const override { return exhausted_; }
  int share() const override {
    if (order_ != Narrowing::Order::DepthFirst) return 2;
    return narrowing_.prunesWell() ? kShareOfAPuzzle : 1;
  }
  void report(Coverage& coverage) const override {
    if (order_ == Narrowing::Order::BySize && narrowing_.stuckRuns() == 0) {
      coverage.exhaustiveSize = narrowing_.sizeCovered();
    }
  }

 private:
  Narrowing::Order order_;
  Narrowing narrowing_;
  bool exhausted_ = false;
};

}  // namespace

std::unique_ptr<Finder> randomTesting(Session& session, const Target& target) {
  return std::make_unique<RandomTesting>(session, target);
}

std::unique_ptr<Finder> narrowing(Session& session, const Target& target, Narrowing::Order order) {
  return std::make_unique<NarrowingFinder>(session, target, order);
}

}  // namespace cinch
