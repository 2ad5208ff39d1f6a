// Questions to Z3 about one member. Their budgets count Z3's own steps, so a run can be repeated.
#pragma once

#include "integration/hosts/dafny/model/encoding.h"
#include "integration/verifier/run/clock.h"

namespace cinch::dafny {

/// The time of a member is up.
struct OutOfTime {};

class Model {
 public:
  Model(const Callable& member, verifier::Clock::time_point due);

  /// Throws `OutOfTime` if it is.
  void checkTime() const;
  double secondsLeft() const { return -verifier::secondsSince(end); }

  verifier::Clock::time_point end;

 private:
  friend class Query;

  void start();

  z3::context context_;
  Encoding encoding_;
  z3::solver solver_;
  std::size_t lawsAdded_ = 0;
  bool spoilt_ = false;
};

/// A model has one at a time.
class Query {
 public:
  using Offers = std::vector<std::size_t>;

  /// For a quick look, for a real try, and for the last.
  static constexpr unsigned kGlance = 15000;
  static constexpr unsigned kEffort = 250000;
  static constexpr unsigned kLastEffort = 1500000;

  explicit Query(Model& model);
  Query(const Query&) = delete;
  Query& operator=(const Query&) = delete;
  ~Query();

  void assume(Expr formula);
  /// It counts only in the proofs that ask for it by its number.
  std::size_t offer(Expr formula);
  /// If `goal` follows with those offers: the ones that Z3 used. Throws `OutOfTime`.
  std::optional<Offers> prove(Expr goal, const Offers& offers, unsigned effort = kEffort);

  /// Of the last call.
  unsigned steps = 0;
  bool exhausted = false;

 private:
  void open();
  void add(const z3::expr& formula);

  Model& model_;
  std::size_t lawsAdded_ = 0;
  std::vector<z3::expr> formulas_;
  std::vector<z3::expr> switches_;
};

}  // namespace cinch::dafny
