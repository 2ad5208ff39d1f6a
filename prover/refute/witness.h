// Counterexamples as terms, and their replay. The verdict `refuted` relies on this file.
#pragma once

#include <functional>
#include <optional>

#include "prover/limits/deadline.h"
#include "prover/testing/narrowing.h"
#include "prover/testing/simplest.h"

namespace cinch {

/// Values for the variables of a goal, and for what its definitions leave open.
struct Witness {
  Substitution values;
  /// A declared function, a selector or a division on values, and its result. The first that
  /// fits counts. Where none does, the result is `simplestTerm` of the sort.
  std::vector<std::pair<Term, Term>> choices;

  bool operator==(const Witness& other) const = default;
};

/// Whether its values and choices are data. One that spoke of a variable, or of what a witness is
/// to decide, could define a function by itself, and describe no model.
bool isClosed(const Witness& witness);

/// Nothing if a value cannot be written as a term.
std::optional<Witness> witnessOf(const Falsifier& falsifier, const Terms& variables,
                                 Evaluator& evaluator);

/// What `choices` make of a function, as a term over `parameters`.
Term tableOf(const Symbol* function, const Terms& parameters, const Witness& witness,
             Theories& theories);

/// Evaluates formulas in the one model that a witness describes.
class Replay : private World {
 public:
  /// Decides a closed quantified formula in which sampling found no fault; may be empty.
  using Judge = std::function<bool(Term)>;

  Replay(const Definitions& definitions, Theories& theories, const Deadline& deadline);

  /// Makes evaluation stuck on these placeholders, whose meaning no witness may choose.
  void forbid(Symbols functions, std::vector<Sort> sorts);

  /// Takes on a witness. With no judge, a quantified formula that survives sampling counts as
  /// true, which is good enough for a search but not for a verdict.
  void load(const Witness& witness, Judge judge);
  /// Null if it has no answer within the fuel. Variables must be those of the witness.
  Term evaluate(Term term, std::int64_t fuel);
  /// Whether `formula` is true at some small values of its own variables.
  bool survivesSampling(Term formula);

  /// The choices that evaluation has asked for since `load`, with those that it made by default.
  /// It is for showing, and ends at a limit.
  const std::vector<std::pair<Term, Term>>& consulted() const { return consulted_; }
  std::int64_t spent() const { return evaluator_.spent(); }

 private:
  struct Entry {
    Term call;
    Term result;
    Values arguments;
    Value value;
  };

  Value choose(const Symbol* symbol, std::span<const Value> arguments) override;
  Value quantified(const Symbol* quantifier, std::span<const Value> captured) override;
  const Routine& routineFor(Term term, const Terms& variables);
  Value valueOf(Term term);
  Term callOf(const Symbol* symbol, std::span<const Value> arguments);

  Theories& theories_;
  const Deadline& deadline_;
  Evaluator evaluator_;
  Judge judge_;
  Symbols forbidden_;
  std::vector<Sort> forbiddenSorts_;
  Terms variables_;
  Values values_;
  std::vector<Entry> entries_;
  std::vector<std::pair<Term, Term>> consulted_;
  TermMap<std::pair<Terms, std::unique_ptr<Routine>>> routines_;
};

}  // namespace cinch
