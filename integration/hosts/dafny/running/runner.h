// Runs a member on one input. The verdict `refuted` relies on this file.
#pragma once

#include "integration/hosts/dafny/running/inputs.h"

namespace cinch::dafny {

struct Failure {
  Span span;
  std::string text;
  /// Null if `span` has all of it.
  Expr operation;
  bool ofAnInvariant = false;
};

struct Run {
  /// It rests on nothing that is unknown or guessed.
  std::optional<Failure> failure;
  /// If the member came to its end.
  std::optional<Values> results;
};

class Runner {
 public:
  /// It is told of each arrival at the head of one of the member's loops, with the number of turns.
  using Observer = std::function<void(const Loop& loop, int turns)>;

  Runner(const Callable& member, Evaluator& evaluator, Inputs& inputs, Observer observer = {})
      : member_(member), evaluator_(evaluator), inputs_(inputs), observer_(std::move(observer)) {}

  /// The input must be installed.
  Run run();

 private:
  enum class Flow : std::uint8_t { On, Break, Continue, Return, Stop };

  Flow perform(const Statements& statements);
  Flow perform(const Statement& statement);
  Flow assign(const Exprs& targets, const Values& values, Span where);
  void noteArbitrary(const Exprs& targets);
  Flow choose(const Statement& statement);
  Flow invoke(const Statement& statement);
  Flow repeat(const Statement& statement);
  Flow enter(const Callable& callee);
  std::optional<Values> valuesOf(const Exprs& exprs, Span where);
  /// Returns whether the run goes on.
  bool require(Expr formula, Span where, const std::string& text);
  void fail(Failure failure);

  const Callable& member_;
  Evaluator& evaluator_;
  Inputs& inputs_;
  Observer observer_;
  Run run_;
  int label_ = -1;
  int depth_ = 0;
};

}  // namespace cinch::dafny
