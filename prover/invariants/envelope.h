// The strongest description, in one vocabulary, of the states that have been seen. For the whole
// and for each region it keeps the linear equations between the numbers (Karr), a bound and a
// remainder for each form (Miné, Granger), and the atoms that have always had one value.
//
// It only grows, and not without end: an equation or an atom is lost for good, and a bound moves
// out from threshold to threshold only a few times.
#pragma once

#include "prover/invariants/vocabulary.h"
#include "rewrite/value.h"

namespace cinch {

class Envelope {
 public:
  /// A sample is a state that a run has reached. An inferred one comes from a failed check.
  enum class Origin : std::uint8_t { Sampled, Inferred };

  explicit Envelope(Vocabulary vocabulary);

  const Vocabulary& vocabulary() const { return vocabulary_; }
  /// `state` has a value for each term of the vocabulary. What is stuck there could be anything.
  void include(const Values& state, Origin origin);
  /// Formulas that hold in each state so far, the plainest first.
  Terms conjuncts() const;

 private:
  /// An upper bound on a form, or on its negation.
  struct Bound {
    std::optional<std::int64_t> limit;
    int moves = 0;
  };
  struct Range {
    std::int64_t first = 0;
    /// Divides the distance of each value from the first. Zero while they are all the same.
    std::int64_t stride = 0;
    std::array<Bound, 2> bounds;
  };
  /// A combination of the numbers that is always zero. Its last coefficient is 1.
  using Equation = Residues;
  struct Part {
    bool empty = true;
    std::vector<Equation> equations;
    std::vector<Range> ranges;
    /// Each atom's value, or stuck once it has had both.
    Values truths;
  };

  void start(Part& part, const Values& state, const Values& forms) const;
  void widen(Range& range, std::size_t form, Value value, Origin origin) const;
  std::optional<Term> offsetOf(std::size_t number, const Part& part) const;
  Terms factsOf(const Part& part, bool whole) const;

  Vocabulary vocabulary_;
  /// One for each region.
  std::vector<Part> parts_;
};

}  // namespace cinch
