// The finders that ask Z3, for witnesses that need exact numbers or a puzzle solved.
#include <algorithm>
#include <deque>

#include "prover/refute/finder.h"
#include "prover/refute/unroller.h"

namespace cinch {
namespace {

constexpr unsigned kFirstBudget = 100000;
constexpr unsigned kLargestBudget = 6400000;
constexpr int kMaxMisses = 6;
constexpr int kSubgoalSteps = 6;
constexpr long kLargestShape = 5000;
constexpr long kLargestInOrder = 130;
/// The steps that a shape gets before the others have their turn.
constexpr int kStepsPerShape = 12;
/// A shape that is not ruled out in its turn goes this many places back in the queue.
constexpr std::ptrdiff_t kPlacesBack = 3;
/// The same for a shape whose formula was too costly even to write out.
constexpr std::ptrdiff_t kPlacesBackIfCostly = 24;
/// Nothing can interrupt the work on long sums, so it gets only a part of the budget.
constexpr unsigned kShareOfSums = 4;

Terms withAssumptions(Term formula, Terms assumptions) {
  assumptions.push_back(formula);
  return assumptions;
}

class SymbolicUnrolling : public Finder {
 public:
  SymbolicUnrolling(Session& session, const Target& target, const Terms& assumptions)
      : session_(session),
        rules_(unfoldingsFor(withAssumptions(target.formula, assumptions), session.definitions)),
        unroller_(session, rules_, assumptions, negation(target.formula), target.variables,
                  target.variables) {}

  std::optional<Witness> search(std::int64_t until) override {
    while (!exhausted_ && session_.spent() < until) {
      switch (unroller_.step(budget_)) {
        case Unroller::Status::Found:
          exhausted_ = ++misses_ == kMaxMisses;
          return unroller_.witness();
        case Unroller::Status::Unfolded: ++depth_; break;
        case Unroller::Status::OutOfBudget: exhausted_ = (budget_ *= 2) > kLargestBudget; break;
        case Unroller::Status::Impossible: exhausted_ = true;
      }
    }
    return std::nullopt;
  }

  const char* name() const override { return "symbolic unrolling"; }
  bool exhausted() const override { return exhausted_; }
  int share() const override { return 1; }
  void report(Coverage& coverage) const override { coverage.unrollings = depth_; }

 private:
  Session& session_;
  RuleSet rules_;
  Unroller unroller_;
  unsigned budget_ = kFirstBudget;
  int depth_ = 0;
  int misses_ = 0;
  bool exhausted_ = false;
};

/// Whether all values of one size differ only in their contents, or in how a tree is balanced.
bool hasShapes(Sort sort) {
  const auto grows = [&](const Symbol* constructor) { return holds(constructor->domain, sort); };
  return sort->isContainer() && std::ranges::count_if(sort->constructors, grows) == 1;
}

/// `size` nodes with unknown contents: spread evenly, or else all down the last branch.
Term shapeOf(Sort sort, long size, bool balanced) {
  TermBank& bank = *sort->bank;
  const Symbol* constructor = sort->base;
  for (const Symbol* other : sort->constructors) {
    if (size > 0 && holds(other->domain, sort)) constructor = other;
  }
  long branches = std::ranges::count(constructor->domain, sort);
  long left = size - 1;
  Terms fields;
  for (const Sort field : constructor->domain) {
    if (field != sort) {
      fields.push_back(bank.newVariable("x", field));
      continue;
    }
    const long share = branches == 1 ? left : balanced ? left / branches : 0;
    fields.push_back(shapeOf(sort, share, balanced));
    left -= share;
    --branches;
  }
  return bank.make(constructor, fields);
}

class FixedShapes : public Finder {
 public:
  FixedShapes(Session& session, const Target& target, const Terms& assumptions)
      : session_(session),
        target_(target),
        assumptions_(assumptions),
        rules_(unfoldingsFor(withAssumptions(target.formula, assumptions), session.definitions)) {
    std::ranges::copy_if(variablesOf(target.formula), std::back_inserter(shaped_),
                         [](Term v) { return hasShapes(v.sort()); });
    Evaluator evaluator(session.definitions, nullptr);
    Generator constants(evaluator);
    constants.addLandmarks(target.formula, session.definitions);
    for (const Term number :
         subtermsWhere(target.formula, [](Term t) { return t.isValue() && t.sort()->isPeano(); })) {
      if (number.size() > 3) constants.addLandmarks(session.bank.numeral(number.size() - 1));
    }
    std::vector<long> sizes;
    for (const long extra : {0, 1, 2}) {
      for (const mpz_class& constant : constants.landmarks()) {
        if (constant > 0 && constant < kLargestShape) addNew(sizes, constant.get_si() + extra);
      }
    }
    for (long size = 1; size <= kLargestInOrder; ++size) addNew(sizes, size);
    for (const long size : sizes) plan(size);
  }

  std::optional<Witness> search(std::int64_t until) override {
    while (!plans_.empty() && session_.spent() < until) {
      Plan plan = std::move(plans_.front());
      plans_.pop_front();
      if (auto witness = work(plan)) return witness;
    }
    return std::nullopt;
  }

  const char* name() const override { return "fixed shapes"; }
  bool exhausted() const override { return plans_.empty(); }
  int share() const override { return 8; }

 private:
  struct Plan {
    long size;
    bool balanced;
    /// The one variable to shape, or null for all.
    Term only;
    unsigned budget = kFirstBudget;
    std::unique_ptr<Unroller> unroller;
  };

  void plan(long size) {
    if (shaped_.empty()) return;
    const bool branching = std::ranges::any_of(shaped_, [](Term variable) {
      return std::ranges::any_of(variable.sort()->constructors, [](const Symbol* constructor) {
        return std::ranges::count(constructor->domain, constructor->range) > 1;
      });
    });
    plans_.push_back({size, true, {}});
    if (branching) plans_.push_back({size, false, {}});
    for (const Term variable : shaped_.size() > 1 ? shaped_ : Terms()) {
      plans_.push_back({size, true, variable});
    }
  }

  std::optional<Witness> work(Plan& plan) {
    if (!plan.unroller) {
      Substitution shapes;
      for (const Term variable : plan.only ? Terms{plan.only} : shaped_) {
        shapes.bind(variable, shapeOf(variable.sort(), plan.size, plan.balanced));
      }
      plan.unroller = std::make_unique<Unroller>(
          session_, rules_, assumptions_, negation(shapes(target_.formula)), target_.variables,
          shapes(target_.variables), plan.budget / kShareOfSums);
    }
    if (plan.unroller->ranOutOfSummands()) {
      plan.unroller.reset();
      plan.budget *= 4;
      putBack(std::move(plan), kPlacesBackIfCostly);
      return std::nullopt;
    }
    Unroller::Status status = Unroller::Status::Unfolded;
    for (int step = 0; step < kStepsPerShape && status == Unroller::Status::Unfolded; ++step) {
      status = plan.unroller->step(plan.budget);
    }
    if (status == Unroller::Status::Found) return plan.unroller->witness();
    if (status == Unroller::Status::OutOfBudget) plan.budget *= 4;
    if (status != Unroller::Status::Impossible) putBack(std::move(plan), kPlacesBack);
    return std::nullopt;
  }

  void putBack(Plan plan, std::ptrdiff_t places) {
    if (plan.budget > kLargestBudget) return;
    plans_.insert(plans_.begin() + std::min(std::ssize(plans_), places), std::move(plan));
  }

  Session& session_;
  const Target& target_;
  const Terms& assumptions_;
  RuleSet rules_;
  Terms shaped_;
  std::deque<Plan> plans_;
};

}  // namespace

std::unique_ptr<Finder> symbolicUnrolling(Session& session, const Target& target,
                                          const Terms& assumptions) {
  return std::make_unique<SymbolicUnrolling>(session, target, assumptions);
}

std::unique_ptr<Finder> fixedShapes(Session& session, const Target& target,
                                    const Terms& assumptions) {
  return std::make_unique<FixedShapes>(session, target, assumptions);
}

std::optional<Witness> modelOfSubgoal(Session& session, const Target& target,
                                      const Terms& assumptions, Term subgoal,
                                      const Substitution& eliminated) {
  Terms values = target.variables;
  for (std::size_t round = 0; round < eliminated.size(); ++round) values = eliminated(values);
  const RuleSet rules = unfoldingsFor(withAssumptions(both(subgoal, target.formula), assumptions),
                                      session.definitions);
  Unroller unroller(session, rules, assumptions, negation(subgoal), target.variables, values);
  Unroller::Status status = Unroller::Status::Unfolded;
  for (int step = 0; step < kSubgoalSteps && status == Unroller::Status::Unfolded; ++step) {
    status = unroller.step(kFirstBudget / 4);
  }
  return status == Unroller::Status::Found ? unroller.witness() : std::nullopt;
}

}  // namespace cinch
