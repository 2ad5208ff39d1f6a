// A question to Z3 about an execution that has come to some step. It knows the steps before that,
// the contracts of the calls among them, and their bodies to some depth. A body is unfolded only
// where its call has returned, so nothing rests on termination.
#pragma once

#include <map>

#include "integration/verifier/driver/budget.h"
#include "integration/verifier/engines/conditions/index_view.h"

namespace cinch::verifier::conditions {

/// Calls, the outermost first, each in the callee of the one before; and then any step.
using Chain = std::vector<Site>;

class Query {
 public:
  Query(Encoding& encoding, const Budget& budget, Arithmetic arithmetic,
        Multiplication multiplication = Multiplication::Exact);

  /// Takes it that `procedure` is called, and returns its instance.
  Instance enter(const Procedure& procedure, const Exprs& arguments);
  /// Takes it that these steps went well.
  void pass(std::span<const Step> steps) { pass(steps, solver_.ctx().bool_val(true), 0, false); }
  /// Goes along `chain` up to its last step, and returns that.
  Step follow(const Chain& chain);
  void assume(const z3::expr& formula) { solver_.add(view_.of(formula)); }
  /// Unfolds the calls that nest at most `depth` deep, and says whether there were any.
  bool unfold(int depth);

  /// If `thorough`, it also asserts the laws of lists that can cause matching loops. Use that once
  /// a plain try has failed.
  bool proves(const z3::expr& claim, bool thorough = false);
  /// What a query does with one of many claims.
  enum class Care : std::uint8_t { None, LookUp, Prove };
  /// Which of the claims fail in one model; none if all that it is to prove are proved; nothing if
  /// Z3 has no answer.
  std::optional<std::vector<bool>> doubts(const Exprs& claims, const std::vector<Care>& cares);
  /// After `proves` has failed: values that may refute the claim, if Z3 came to any.
  const std::optional<z3::model>& model() const { return model_; }
  IndexView& view() { return view_; }

 private:
  struct Call {
    const Procedure* callee;
    Exprs arguments;
    z3::expr returned;
  };

  void pass(std::span<const Step> steps, const z3::expr& reached, int cost, bool inValidity);
  z3::check_result check(const Exprs& more, unsigned effort);
  void recall(const Step& step, const z3::expr& guard, int cost);

  const Budget& budget_;
  z3::solver solver_;
  IndexView view_;
  std::map<std::pair<const Procedure*, std::vector<unsigned>>, Call> calls_;
  /// Those that are not unfolded, by how deep they lie.
  std::multimap<int, const Call*> folded_;
  /// That of the longest body that has been entered.
  int weight_ = 1;
  std::optional<z3::model> model_;
};

}  // namespace cinch::verifier::conditions
