// The one bridge to Z3. The variables of a query are constants, and the kernel asks for no
// quantifier.
#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "rewrite/formula.h"
#include "rewrite/theories.h"

namespace cinch {

/// A query that is left to Z3's own instantiation.
struct Quantified {
  /// Each holds for all values of its variables.
  Terms universals;
  TermMap<std::vector<Terms>> triggers;
  Term formula;
};

enum class Satisfiability : std::uint8_t { Unsatisfiable, Satisfiable, Unknown };

/// How a query is put. Budgets are in Z3's resource units, about a thousand to a millisecond, so
/// that a run can be repeated.
struct Effort {
  static constexpr unsigned kUsual = 100000;

  unsigned budget = kUsual;
  /// Treat products and quotients of unknowns as uninterpreted. Then `Satisfiable` is no proof
  /// of a model, but the answer comes quickly.
  bool opaque = true;
  /// A model is wanted, and it may take a search through very many cases.
  bool puzzle = false;
};

struct Answer {
  Satisfiability status = Satisfiability::Unknown;
  /// If satisfiable: the value of each observed term, or null where it has none as a term.
  /// A value of a function sort or a declared sort is an `Op::Element`.
  Terms values;
  /// If unsatisfiable: the positions of the optional formulas that were needed.
  std::vector<std::size_t> core;
};

/// Whether a machine wrote them: they are very many, or one is very deep or wide.
bool isHuge(std::span<const Term> formulas);
/// Whether one has a product of two terms, or a quotient by a term.
bool isNonlinear(std::span<const Term> formulas);
/// Whether it is itself such a product or quotient.
bool isProduct(Term term);

/// Z3 starts at the first question, so a run that needs none does not pay for it.
class Solver : public Theories {
 public:
  explicit Solver(TermBank& bank);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver() override;

  bool unsatisfiable(const Terms& formulas, Effort effort);
  Answer solve(const Terms& formulas, const Terms& optional, const Terms& observed, Effort effort);
  bool unsatisfiable(const Quantified& query, unsigned budget);
  /// Asks Spacer about Horn clauses. If it finds them satisfiable, the values are the meanings of
  /// `heads`, which are calls on variables, or null where one cannot be read.
  Answer proposeModel(const std::vector<Clause>& clauses, const Terms& heads, unsigned budget);
  /// The query as a script for any SMT-LIB solver.
  std::string script(const Terms& formulas, bool opaque);
  std::string script(const Quantified& query);

  /// An operator or literal of a theory that only Z3 knows, given as SMT-LIB text. Throws
  /// `IllFormed` if there is none on these sorts.
  const Symbol* theorySymbol(const std::string& name, const std::vector<Sort>& domain);
  /// Throws `IllFormed` if Z3 knows no such sort.
  Sort theorySort(const std::string& text);
  Term fold(Term term) override;
  Term sample(Sort sort, std::uint64_t number) override;
  Term extentOf(Term term) override;

  /// Makes this and all further queries give up, until `resume`. Any thread may call it.
  void interrupt();
  void resume();

  /// The work done so far, in Z3's resource units.
  std::uint64_t spent() const { return spent_; }

 private:
  struct Backend;
  /// Formulas in order, and whether products are opaque.
  using Question = std::pair<Terms, bool>;

  Backend& backend();

  TermBank& bank_;
  std::mutex mutex_;
  bool interrupted_ = false;
  std::unique_ptr<Backend> backend_;
  TermMap<Term> folded_;
  /// Those that were not found unsatisfiable, each with the budget that did not suffice. The lines
  /// of a search meet the same subgoals again and again. A proof is never taken from memory.
  std::map<Question, unsigned> failures_;
  std::uint64_t spent_ = 0;
};

}  // namespace cinch
