// What stands behind a `Tactic`.
#pragma once

#include <cinch/cinch.h>

#include "integration/tactic/exporter.h"
#include "integration/tactic/mirror.h"
#include "prover/goal/goal_builder.h"
#include "prover/prover.h"

namespace cinch {

/// All but `cancel` must run on a deep stack.
class Tactic::State {
 public:
  State(z3::context& context, Settings own) : settings(std::move(own)), context_(context) {}

  void define(const z3::expr& head, const z3::expr& body);
  void assume(const z3::expr& formula);
  void push() { scopes_.push_back(assumed_.size()); }
  void pop();

  Result prove(const z3::expr& formula, const std::vector<z3::expr>& hints);
  Result check(const z3::solver& solver);
  Result solve(const z3::expr_vector& clauses, const z3::expr_vector& hints);
  Result replay(const z3::expr& formula, const std::string& certificate);
  z3::expr reduce(const Reduction& reduction);
  std::vector<z3::goal> apply(const z3::goal& goal);
  z3::expr guarded(const z3::expr& formula);
  void cancel();
  /// Forgets a cancellation that came while no call was running.
  void resume();
  /// The same, and what the last search left.
  void begin();

  Settings settings;
  std::optional<std::int64_t> stepLimit;
  // Of the last call.
  std::optional<z3::expr> stuck;
  std::int64_t steps = 0;
  Cutoff cutoff = Cutoff::None;

 private:
  /// Which of the answers of Z3 alone are right.
  struct Trust {
    bool models = true;
    bool proofs = true;
    /// Whether that may change once there are more formulas.
    bool isFrail = false;
  };

  Term formulaOf(const z3::expr& formula);
  Goal goalFor(const std::vector<Statement>& assertions, std::optional<std::size_t> conjecture);
  Goal goalFor(const z3::expr& formula);
  Goal goalFor(const z3::expr_vector& assertions);
  Prover& prover();
  Result decide(const Goal& goal);
  Result resultOf(const Goal& goal, const Outcome& outcome);
  Result unknown(std::string reason, Cutoff cause = Cutoff::None);
  std::optional<Result> askZ3(const z3::expr_vector& assertions, std::chrono::milliseconds limit,
                              Trust trust);
  std::optional<Result> askZ3(z3::solver& solver, std::chrono::milliseconds limit, Trust trust);
  /// Whether Z3 alone decides it, beside any others of its kind.
  bool isPlain(const z3::expr& assertion);
  Trust trustInZ3(const Terms& formulas) const;

  z3::context& context_;
  TermBank bank_;
  Solver solver_{bank_};
  Importer importer_{bank_, solver_};
  Exporter exporter_{context_, importer_};
  Definitions definitions_;
  std::vector<std::pair<z3::expr, Statement>> assumed_;
  std::vector<std::size_t> scopes_;
  /// The functions that some goal has reached, and the formulas of those goals.
  SymbolSet reached_;
  Terms goals_;
  Prover prover_{bank_, solver_, definitions_, {}};
  /// The function of each reduction, by the number of its step under a lambda.
  std::map<unsigned, std::pair<z3::expr, z3::func_decl>> folds_;
  /// It is made at the first `check`.
  std::optional<Mirror> mirror_;
  std::mutex mutex_;
  bool askingZ3_ = false;
  bool cancelled_ = false;
};

}  // namespace cinch
