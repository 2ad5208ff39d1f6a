// Facts that the clauses derive, found by running them forwards on random values. They are the
// samples that an invariant has to fit, and a run that reaches a query is a counterexample.
//
// The facts come in walks: each new one is fed to a clause that calls its predicate, as a program
// goes from state to state. So a loop is followed to its end, where its bounds are tight.
#pragma once

#include "prover/invariants/plan.h"
#include "prover/invariants/residues.h"
#include "prover/session/session.h"

namespace cinch {

/// How to choose cells for a state.
struct CellDraws {
  Terms cells;
  /// Integers over the parameters. A position is drawn next to one of them, or between two.
  Terms ends;
  /// If set, most choices are to meet it.
  Term wanted;
  /// How many choices each state gets.
  std::size_t count = 1;
};

/// Also tries each choice of small numbers for a quantifier over two or three.
class ExhaustiveWorld : public RandomWorld {
 public:
  ExhaustiveWorld(Evaluator& evaluator, Generator& generator, const SymbolSet& constrained)
      : RandomWorld(evaluator, generator, constrained), runner_(evaluator) {}

  Value quantified(const Symbol* quantifier, std::span<const Value> captured) override;

 private:
  Evaluator& runner_;
};

class Runs {
 public:
  /// Both must outlive it.
  Runs(Session& session, const HornSystem& system);

  /// Makes `count` walks of at most `length` facts each, or fewer if it reaches a query or the
  /// session has spent `until` steps.
  void walk(int count, int length, std::int64_t until = std::numeric_limits<std::int64_t>::max());
  /// Walks leave most of a large system untouched. This feeds the first facts of each predicate to
  /// the rules that have derived few, breadth first, and so gives samples wherever it can get.
  void spread();
  /// From now on, most arrays get a value of their own in each of their first cells, often in
  /// order.
  void fillArrays() { fillsArrays_ = true; }
  const Definitions& definitions() const { return session_.definitions; }
  std::size_t countOf(std::size_t predicate) const { return known_[predicate].size(); }
  /// The values of `terms`, which are over the parameters, in at most `limit` facts of a predicate.
  /// Each is a truth value or a machine integer, or else stuck. With `draws`, the terms may speak
  /// of its cells, and a fact has a row for each choice of them.
  std::vector<Values> table(std::size_t predicate, const Terms& terms, std::size_t limit,
                            const CellDraws& draws = {});

  /// How a query was reached, if one was. It may rest on values that the problem leaves open.
  std::optional<Derivation> takeRefutation();

 private:
  struct Fact {
    const Plan* plan;
    Values slots;
    std::vector<const Fact*> premises;

    Value argument(std::size_t position) const { return slots[plan->head[position]]; }
  };

  void addPlans(std::size_t clause, std::optional<std::size_t> first, std::deque<Plan>& plans);
  const Fact* step(const std::deque<Plan>& plans, const Fact* from);
  const Fact* apply(const Plan& plan, const Fact* first);
  bool perform(const Plan::Move& move, Fact& fact, const Fact*& first);
  const Fact* choose(const Plan::Pick& pick, const Values& slots);
  Value run(const Routine& routine, std::span<const Value> arguments, std::int64_t fuel);
  Value filled(Value array, Sort sort);
  Value drawCell(Sort sort, const Numbers& ends);
  std::optional<Derivation> derivationOf(const Fact& query);

  Session& session_;
  const HornSystem& system_;
  Evaluator evaluator_;
  Generator generator_;
  ExhaustiveWorld world_;
  Random random_;
  Style style_;
  /// For the clauses that call nothing, and for each predicate those that start from a call of it.
  std::deque<Plan> starts_;
  /// Of all the plans.
  std::size_t moves_ = 0;
  std::vector<std::deque<Plan>> uses_;
  std::deque<Fact> facts_;
  std::vector<std::vector<const Fact*>> known_;
  /// For each clause, how many of the facts it has derived.
  std::vector<std::size_t> yields_;
  /// For each clause, the fuel for one of its terms.
  Numbers fuels_;
  tsl::robin_map<std::uint64_t, const Fact*> byHash_;
  const Fact* refutation_ = nullptr;
  /// Where the last walk was cut off, if it was.
  const Fact* frontier_ = nullptr;
  bool fillsArrays_ = false;
  int walks_ = 0;
  /// Numbers are drawn from a wider range as the small ones are used up.
  int repeatedStarts_ = 0;
};

}  // namespace cinch
