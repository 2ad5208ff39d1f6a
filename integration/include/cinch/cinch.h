// Cinch: induction for verifiers that use Z3. This header is the whole public interface.
#pragma once

#include <z3++.h>

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#define CINCH_API __attribute__((visibility("default")))

namespace cinch {

/// A call that cannot be carried out as it stands, such as a definition of the wrong sort.
struct CINCH_API Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

enum class Status : std::uint8_t { Proved, Refuted, Unknown };

/// What has cut a call short.
enum class Cutoff : std::uint8_t { None, Time, Steps, Memory, Cancellation };

struct Result {
  Status status;
  /// If proved: the lemmas of the proof, quantified, to add to a solver of your own. The axioms
  /// of any auxiliary function that they mention come first.
  z3::expr_vector lemmas;
  /// If refuted: the witness. It interprets the free constants, the declared functions, and for
  /// each outer `forall` variable the constant of the same name and sort.
  std::optional<z3::model> model;
  /// If Cinch itself decided it: text for `Tactic::replay`.
  std::string certificate;
  /// If unknown: why, such as "timeout" or "cancelled".
  std::string reason;
  /// For people: the proof, the witness, or the goal at which the search stopped.
  std::string explanation;
  /// The same as a piece of HTML, if `Settings::html` asks for it.
  std::string html;
  /// Whether it came from `Settings::cache`, and was checked again.
  bool cached = false;

  /// What it says of the assertions that were given to `Tactic::check`.
  z3::check_result satisfiability() const {
    if (status == Status::Unknown) return z3::unknown;
    return status == Status::Proved ? z3::unsat : z3::sat;
  }
};

struct Settings {
  enum class Search : std::uint8_t { Both, Proof, Counterexample };

  /// For each call.
  std::chrono::milliseconds timeout{10000};
  Search search = Search::Both;
  /// Use the equations of functions that are not shown to terminate.
  bool trustDefinitions = false;
  std::uint64_t seed = 0;
  /// If not empty, a folder in which certificates are kept from one run to the next.
  std::string cache;
  bool html = false;
};

/// A left fold over a list: any datatype with one constant and one constructor of two fields.
struct Reduction {
  z3::expr list;
  z3::expr start;
  /// The next accumulator, in terms of the two constants below and any others.
  z3::expr step;
  z3::expr accumulator;
  z3::expr element;
};

/// What holds of a reduction's accumulator while `rest` is still to come.
struct Invariant {
  z3::expr formula;
  /// A constant of the list's sort.
  z3::expr rest;
};

/// Keeps definitions, assumptions and the lemmas that it finds from one call to the next. Use it
/// from one thread at a time, as you do its context. It never prints, exits or sets a global
/// parameter of Z3.
class CINCH_API Tactic {
 public:
  /// `context` must outlive the tactic.
  explicit Tactic(z3::context& context, Settings settings = {});
  Tactic(Tactic&& other) noexcept;
  Tactic& operator=(Tactic&& other) noexcept;
  ~Tactic();

  /// Changes take effect at the next call.
  Settings& settings();

  /// Defines `head`, which applies a declared function to distinct constants: its parameters.
  /// Functions may call one another, and may be defined in any order.
  void define(const z3::expr& head, const z3::expr& body);
  /// Takes `formula` as given. Definitions are recovered from quantified equations.
  void assume(const z3::expr& formula);
  /// `pop` takes back what was assumed since the matching `push`. Definitions stay.
  void push();
  void pop();

  /// Decides whether `formula` holds for all values of its free constants.
  Result prove(const z3::expr& formula);
  /// Decides whether the assertions of `solver` contradict one another: `Proved` means `unsat`.
  /// Z3 is asked first, on a copy, so the solver is left as it was.
  Result check(const z3::solver& solver);
  /// Decides Horn clauses, in which each declared function is a predicate. `Proved` means `unsat`.
  /// If they are satisfiable, the model interprets the predicates. The lemmas say the same, after
  /// the axioms of the recursive functions that it calls. If not, they start with the facts from
  /// which false is derived.
  Result solve(const z3::expr_vector& clauses);
  /// The same, with guesses at the predicates. Each hint is `implies(P(x, y), formula)`, on
  /// distinct constants, and each conjunct of the formula is a guess of its own. None is trusted: a
  /// model has only those that the clauses keep.
  Result solve(const z3::expr_vector& clauses, const z3::expr_vector& hints);
  /// Checks the certificate of an earlier `prove`, with no search. `Unknown` if it fails.
  Result replay(const z3::expr& formula, const std::string& certificate);

  /// The subgoal at which the last call stopped, if it gave `Unknown` and your context can express
  /// it. It is an implication, and each of its variables is a constant.
  std::optional<z3::expr> stuck() const;

  /// The value of a reduction, as a term to use in other formulas.
  z3::expr reduce(const Reduction& reduction);
  /// Decides whether `property`, which speaks of the accumulator, holds when the reduction ends.
  /// An invariant is only a hint: it is proved before it is used.
  Result prove(const Reduction& reduction, const z3::expr& property,
               const std::optional<Invariant>& invariant = {});

  /// The subgoals of the best induction scheme, each with the instances of definitions that it
  /// unfolds. If all are unsatisfiable, so is `goal`. With no scheme, the result is `goal` alone.
  std::vector<z3::goal> apply(const z3::goal& goal);
  /// A true formula to add to a solver: if the subgoals hold, each for all values of its own
  /// variables, then `formula` holds for all values of its own.
  z3::expr guarded(const z3::expr& formula);

  /// Has each later search give up, for the reason "step limit", once it has taken about so many
  /// steps. Unlike the time, they are the same at each run. A second has a few million.
  void limitSteps(std::int64_t steps);
  /// Those that the last call took.
  std::int64_t steps() const;
  /// Why the last call gave `Unknown`, if it might have answered with more room.
  Cutoff cutoff() const;

  /// Makes the call that is running return `Unknown` soon. Any thread may call it.
  void cancel();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace cinch
