// Narrowing (as in Lazy SmallCheck): run the formula on inputs with holes, and fill in only the
// hole that the run asks for. One run rules out every way of filling the others, so sparse
// premises are met by construction.
#pragma once

#include "prover/testing/fuel_gauge.h"
#include "prover/testing/generator.h"

namespace cinch {

/// Values for the variables of a formula, and the world's answers, under which it is false.
struct Falsifier {
  Values values;
  std::vector<Choice> choices;
};

class Narrowing : private World {
 public:
  enum class Status : std::uint8_t { Found, Paused, Exhausted };

  enum class Order : std::uint8_t {
    /// All inputs, the smallest first.
    BySize,
    /// The fillings of a hole in random order, with a new bound on the size at each restart.
    AtRandom,
    /// Only the depth is bounded, and generously. It reaches large inputs where each filling is
    /// soon accepted or refused, as backtracking solves a puzzle.
    DepthFirst,
  };

  struct Options {
    /// Fuel for one run.
    std::int64_t fuel = 3000;
    Order order = Order::BySize;
    /// In random order, the runs before it starts again.
    int restartAfter = 0;
    int largestRandomSize = 24;
    std::uint64_t seed = 0;
  };

  /// `formula` takes `given` and then a value of each of `sorts`.
  Narrowing(Evaluator& evaluator, const Routine& formula, Values given, std::vector<Sort> sorts,
            const SymbolSet& constrained, const std::vector<mpz_class>& landmarks, Options options);

  /// Goes on for at most `runs` runs. After `Found`, it goes on with the next input.
  Status search(std::int64_t runs);
  /// The input that was found, with the simplest values in the holes that nothing looked at.
  Falsifier falsifier();

  /// Every input up to this size has been tried. Each constructor counts for one.
  int sizeCovered() const { return (bound_ - kBoundStep) / kConstructorCost; }
  /// Depth first, whether it has got through one depth, as it can only if most fillings are
  /// refused.
  bool prunesWell() const { return bound_ > kFirstDepth; }
  std::int64_t stuckRuns() const { return stuckRuns_; }

 private:
  static constexpr int kConstructorCost = 2;
  static constexpr int kBoundStep = 2;
  /// Depth first, the bound doubles from one to the other.
  static constexpr int kFirstDepth = 8;
  static constexpr int kLastDepth = 256;

  struct Hole {
    Sort sort;
    /// Within the nearest value of its own family of datatypes.
    int depth = 0;
    int filling = -1;
    std::size_t children = 0;
  };
  struct Decision {
    std::size_t hole;
    int tried;
    int offset;
    int cost;
    std::size_t holes;
    std::size_t questions;
  };
  /// A question to the world. Its answer is a hole.
  struct Question {
    const Symbol* symbol;
    std::uint64_t hash;
    std::size_t hole;
  };

  Value choose(const Symbol* symbol, std::span<const Value> arguments) override;
  Value quantified(const Symbol* quantifier, std::span<const Value> captured) override;

  Value run();
  Value build(std::size_t index);
  Value number(int filling);
  int fillingCount(Sort sort) const;
  static int costOf(Sort sort, int filling);
  bool fits(const Hole& hole, int filling) const;
  bool fill(Decision& decision);
  bool backtrack();
  void restart();

  Evaluator& evaluator_;
  const Routine& formula_;
  Values arguments_;
  std::vector<Sort> sorts_;
  const SymbolSet& constrained_;
  std::vector<mpz_class> landmarks_;
  Options options_;
  FuelGauge fuel_{options_.fuel};
  Random random_;

  std::vector<Hole> holes_;
  std::vector<Decision> decisions_;
  std::vector<Question> questions_;
  std::vector<Choice>* log_ = nullptr;
  int cost_ = 0;
  int bound_ = 0;
  int sinceRestart_ = 0;
  bool cutOff_ = false;
  bool found_ = false;
  std::int64_t stuckRuns_ = 0;
};

}  // namespace cinch
