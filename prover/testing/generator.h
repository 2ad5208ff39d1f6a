// Random values, and a world in which everything open is decided at random.
//
// Values have a size, as in QuickCheck, so that tests start small. A formula may also speak of
// declared functions, of selectors on the wrong constructor and of divisions by zero. A world gives
// each of those an answer, and the same one each time, so a run is a run in one model.
#pragma once

#include "prover/testing/models.h"
#include "rewrite/evaluator.h"

namespace cinch {

/// SplitMix64. Unlike the standard distributions, it gives the same numbers on every platform.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    state_ += 0x9E3779B97F4A7C15;
    return mixHash(state_ >> 30, mixHash(state_, state_ >> 27));
  }
  /// From 0 to `bound - 1`.
  int below(int bound) { return static_cast<int>((next() >> 33) % static_cast<unsigned>(bound)); }
  std::size_t indexBelow(std::size_t size) { return (next() >> 33) % size; }
  bool oneIn(int odds) { return below(odds) == 0; }

 private:
  std::uint64_t state_;
};

/// The distribution that all values of one test share, so that they are related: a narrow spread
/// makes equal elements likely, and ascending elements satisfy premises about order.
struct Style {
  int size = 3;
  int spread = 3;
  bool negative = false;
  bool ascending = false;
  /// Draw some integers from around the constants of the problem.
  bool landmarks = false;
  /// Give each structure just `size` constructors, and none inside its elements.
  bool full = false;
  /// Draw some integers from far beyond the spread.
  bool far = false;

  /// A style with at most `size` constructors in each value.
  static Style random(Random& random, int size);
};

class Generator {
 public:
  explicit Generator(Evaluator& evaluator) : evaluator_(evaluator) {}

  /// A *landmark* is a constant of the problem. Some random integers are drawn from near one.
  void addLandmarks(Term term);
  /// With those of every definition that `formula` reaches.
  void addLandmarks(Term formula, const Definitions& definitions);
  const std::vector<mpz_class>& landmarks() const { return landmarks_; }

  /// Takes over the keys that `other` has found.
  void shareKeys(const Generator& other) { keys_ = other.keys_; }
  /// Has containers also drawn from `exemplars`, which must outlive this.
  void drawFrom(const Terms& exemplars) { exemplars_ = &exemplars; }

  /// Stuck if the sort is one for which no value can be made.
  Value generate(Sort sort, const Style& style, Random& random);

 private:
  struct Draw {
    const Style& style;
    Random& random;
    int last = 0;
    /// Whether fields mostly get their tags.
    bool tagged = false;
  };

  Value any(Sort sort, int size, Draw& draw);
  Value datatype(Sort sort, int size, int innerSize, Draw& draw);
  Value field(const Symbol* selector, int size, Draw& draw);
  Value integer(Draw& draw);
  /// Now and then one of the keys of `sort`, and otherwise unset.
  Value key(Sort sort, Draw& draw);
  static int natural(Draw& draw);

  Evaluator& evaluator_;
  std::vector<mpz_class> landmarks_;
  /// The literals that the problem tests some value against, such as a separator or an escape.
  Terms keys_;
  const Terms* exemplars_ = nullptr;
  /// The numbers that each field is tested for. Such a field is a tag, and few others make sense.
  SymbolMap<Terms> tags_;
  /// A stack of the fields of the values that are being made.
  Values fields_;
};

/// One answer that a world gave.
struct Choice {
  const Symbol* symbol;
  Values arguments;
  Value value;
};

/// Looks among small values for one at which a quantified formula is false. Gives true if there
/// is none, which is only a guess.
Value sampleQuantifier(Evaluator& evaluator, const Symbol* quantifier,
                       std::span<const Value> captured);

class RandomWorld : public World {
 public:
  /// The `constrained` functions stay stuck, for a random value could break an assumption.
  RandomWorld(Evaluator& evaluator, Generator& generator, const SymbolSet& constrained)
      : evaluator_(evaluator), generator_(generator), constrained_(constrained) {}

  /// Lets each world take its constrained functions from one of `models`, which must outlive this.
  void interpretBy(const std::vector<AxiomModel>& models) { models_ = &models; }

  /// Becomes another world. Its answers are added to `log`, if there is one.
  void reseed(std::uint64_t seed, const Style& style, std::vector<Choice>* log = nullptr);
  Value choose(const Symbol* symbol, std::span<const Value> arguments) override;
  Value quantified(const Symbol* quantifier, std::span<const Value> captured) override {
    return sampleQuantifier(evaluator_, quantifier, captured);
  }

 private:
  Evaluator& evaluator_;
  Generator& generator_;
  const SymbolSet& constrained_;
  const std::vector<AxiomModel>* models_ = nullptr;
  std::uint64_t seed_ = 0;
  Style style_;
  std::vector<Choice>* log_ = nullptr;
};

/// A hole inside `values`, or else stuck.
Value unknownIn(std::span<const Value> values);

}  // namespace cinch
