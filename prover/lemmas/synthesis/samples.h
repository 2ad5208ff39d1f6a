// The values of terms on a fixed table of random inputs. Terms with the same column are
// conjectured to be equal (as in QuickSpec).
#pragma once

#include <deque>

#include "prover/session/session.h"

namespace cinch {

/// A set of rows, as bits.
using Rows = std::uint64_t;

inline constexpr std::size_t kRowCount = 64;
/// Enough to tell most terms apart. The other rows are computed only for promising terms.
inline constexpr std::size_t kFirstRows = 16;
inline constexpr Rows kAllRows = ~Rows{0};

struct Column {
  std::array<Value, kRowCount> values;
  std::size_t filled = 0;
  /// The rows that gave an answer, and those where it is true.
  Rows known = 0;
  Rows truth = 0;
  /// Of the first rows.
  std::uint64_t fingerprint = 0;
};

class Samples {
 public:
  enum class Integers : std::uint8_t { Any, Natural };

  explicit Samples(Session& session, Integers integers = Integers::Any);

  /// With at least `rows` rows filled. Variables should be standard ones, to share the work.
  const Column& columnOf(Term term, std::size_t rows = kRowCount);
  /// The rows, among those filled in both, where the two have the same value.
  Rows agreement(const Column& a, const Column& b);
  /// Whether `function` on these arguments gives `target` in each of `rows`. It makes no term,
  /// and stops at the first difference.
  bool gives(const Symbol* function, std::span<const Column* const> arguments, const Column& target,
             std::span<const std::size_t> rows);
  /// The rows of a numeric term that hold a machine integer.
  static Rows smallRows(const Column& column);
  bool same(Value a, Value b) const;

  /// Forgets all columns if they take much memory. Call it only when none is in use.
  void trim();

 private:
  const Routine& routineFor(const Symbol* symbol, std::span<const Term> arguments);
  Value run(const Routine& routine, std::span<const Value> arguments, std::size_t row);
  Value inputFor(Term variable, std::size_t row);

  Session& session_;
  Evaluator evaluator_;
  Generator generator_;
  RandomWorld world_;
  std::vector<Style> styles_;
  std::deque<Column> storage_;
  TermMap<Column*> columns_;
  std::map<std::pair<std::uint32_t, std::size_t>, std::unique_ptr<Routine>> routines_;
  /// Tells apart the variables of one sort, in the order in which they were met.
  TermMap<std::uint64_t> variables_;
  std::int64_t work_ = 0;
};

}  // namespace cinch
