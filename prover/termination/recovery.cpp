#include "prover/termination/recovery.h"

#include <algorithm>

#include "rewrite/patterns.h"
#include "rewrite/polynomial.h"

namespace cinch {
namespace {

constexpr int kMaxSplits = 2000;
constexpr int kMaxClauseDepth = 8;

/// One equation, restated over the parameters of its function.
struct Row {
  Use source;
  Terms guards;
  Term value;
  /// Whether a pattern takes an argument apart, or a premise restricts it.
  bool partial() const { return !guards.empty(); }
};

/// Whether `value` calls the function again with nothing to guard the call and nothing smaller,
/// as commutativity does.
bool isLaw(Term call, Term value) {
  const auto again = [&](Term term) {
    return term.symbol() == call.symbol() &&
           std::ranges::all_of(term.arguments(),
                               [&](Term argument) { return holds(call.arguments(), argument); });
  };
  return !value.is(Op::Ite) && anySubterm(value, again);
}

/// Whether the row is about a constant that is only a name, like `type(next) = Field` or
/// `op(unit, x) = x`. A definition made of such rows would split every goal on those, to no use.
bool isAboutNames(const Row& row) {
  return std::ranges::any_of(row.guards, [&](Term guard) {
    if (!guard.is(Op::Equal)) return false;
    return (guard[0].is(Op::Variable) && guard[1].is(Op::Function) && guard[1].arity() == 0) ||
           (row.source.formula.isGround() && guard[0].sort()->kind == SortKind::Declared);
  });
}

/// The ways to solve an integer equation for a call, from the one that lies furthest on.
///   `n - f(n) + f(n + 1) = 0`   gives first   `f(n + 1) = f(n) - n`
std::vector<std::pair<Term, Term>> solutionsOf(Term equation) {
  const Polynomial difference = Polynomial::difference(equation[0], equation[1]);
  std::vector<std::pair<Term, Term>> solutions;
  for (const auto& monomial : difference.monomials()) {
    const auto value = difference.solveFor(monomial.product);
    if (value && monomial.product.is(Op::Function))
      solutions.emplace_back(monomial.product, *value);
  }
  const auto progress = [](const std::pair<Term, Term>& solution) {
    mpz_class ahead = 0;
    for (const Term argument : solution.first.arguments()) {
      if (argument.is(Op::Constructor)) ahead += argument.size();
      if (argument.isAny(Op::Selector, Op::Divide)) ahead -= 1;
      if (argument.is(Op::Add)) ahead += Polynomial(argument).constant();
    }
    // Of two functions, the later is defined by the earlier.
    return std::pair(solution.first.symbol()->id, ahead);
  };
  std::ranges::stable_sort(solutions, std::greater(), progress);
  return solutions;
}

class Recoverer {
 public:
  explicit Recoverer(Session& session) : session_(session) {}

  void read(Term formula) {
    const Clause clause = clauseOf(formula);
    const Term last = clause.conclusion;
    if (last.is(Op::Equal) ? addEquation(formula, clause)
                           : addRow(formula, clause.premises, atomOf(last),
                                    session_.bank.truth(!last.is(Op::Not)))) {
      return;
    }
    // The equation of a disjunction need not stand last.
    for (std::size_t i = 0; i < clause.premises.size() && !last.hasCalls(); ++i) {
      Clause turned{clause.premises, negation(clause.premises[i])};
      turned.premises[i] = negation(last);
      if (turned.conclusion.is(Op::Equal) && addEquation(formula, turned)) return;
    }
  }

  std::vector<Recovered> finish() {
    std::vector<Recovered> recovered;
    for (const Symbol* function : functions_) {
      if (std::ranges::all_of(rows_.at(function), isAboutNames)) continue;
      std::vector<Row> rows = select(rows_.at(function));
      Definition definition{function, parameters_.at(function), {}, true};
      const Term head = session_.bank.make(function, definition.parameters);
      Terms path;
      Trail sources;
      splits_ = 0;
      definition.body = compile(rows, path, head, sources);
      if (splits_ > kMaxSplits) continue;
      session_.definitions.add(definition);
      recovered.push_back({function, std::move(sources)});
    }
    return recovered;
  }

 private:
  /// Whether a side is a call on variables, and the premises give out on the way from it to
  /// `ahead`.
  ///   `i <= n => f(i) = i + f(i + 1)`   defines `f(i)`, and not `f(i + 1)`
  bool countsUp(const Clause& clause, Term ahead) {
    return std::ranges::any_of(clause.conclusion.arguments(), [&](Term side) {
      const Terms variables(side.arguments().begin(), side.arguments().end());
      if (side.symbol() != ahead.symbol() || variablesOf(variables) != variables) return false;
      const Term guard = conjunction(session_.bank, clause.premises);
      return !session_.solver.unsatisfiable(
          {guard, negation(Substitution(variables, ahead.arguments())(guard))}, {});
    });
  }

  bool addEquation(Term formula, const Clause& clause) {
    const Term equation = clause.conclusion;
    std::vector<std::pair<Term, Term>> readings{{equation[0], equation[1]},
                                                {equation[1], equation[0]}};
    if (equation[0].sort()->isInt()) {
      // With one function, a side that is a call may yet be the recursive call.
      const auto solutions = solutionsOf(equation);
      const bool one = functionsOf(equation).size() == 1;
      if (one && !solutions.empty() && !holds(equation.arguments(), solutions.front().first) &&
          !countsUp(clause, solutions.front().first)) {
        readings.insert(readings.begin(), solutions.front());
      }
      append(readings, solutions);
    }
    return std::ranges::any_of(readings, [&](const auto& reading) {
      return addRow(formula, clause.premises, reading.first, reading.second);
    });
  }

  bool addRow(Term formula, const Terms& premises, Term call, Term value) {
    const Symbol* function = call.symbol();
    if (!call.is(Op::Function) || session_.definitions.find(function) != nullptr) return false;
    if (!variablesWithin(formula, call) || isLaw(call, value)) return false;
    const auto mentions = [&](Term term) { return holds(functionsOf(term), function); };
    // A guard may ask about the function further down, as a match on a recursive call does.
    const auto circular = [&](Term term) {
      return term.symbol() == function &&
             std::ranges::all_of(term.arguments(), [](Term part) { return part.is(Op::Variable); });
    };
    const bool general =
        std::ranges::all_of(call.arguments(), [](Term t) { return t.is(Op::Variable); });
    if (general ? anySubterm(premises, circular) : std::ranges::any_of(premises, mentions))
      return false;
    if (call.arity() == 0 && mentions(value)) return false;
    if (!parameters_.contains(function)) {
      Terms& parameters = parameters_[function];
      for (const Term argument : call.arguments()) {
        const Term model = argument.is(Op::Variable)
                               ? argument
                               : session_.bank.standardVariable(argument.sort(), 0);
        parameters.push_back(session_.bank.newVariable(model.symbol()->name, argument.sort()));
      }
    }
    Destructuring parts;
    for (std::size_t i = 0; i < call.arity(); ++i) parts.add(call[i], parameters_.at(function)[i]);
    if (!parts.unsolved.empty()) return false;
    Row row{{formula, std::move(parts.values)}, std::move(parts.guards), {}};
    append(row.guards, row.source.values(premises));
    row.value = row.source.values(value);
    if (!rows_.contains(function)) functions_.push_back(function);
    rows_[function].push_back(std::move(row));
    return true;
  }

  /// Chooses the rows that make up the definition. The others are lemmas.
  std::vector<Row> select(std::vector<Row> rows) {
    const bool whole = !rows.front().partial() &&
                       (rows.front().value.is(Op::Ite) || !rows.front().value.hasCalls());
    if (!whole && std::ranges::any_of(rows, &Row::partial)) {
      std::erase_if(rows, std::not_fn(&Row::partial));
    }
    const auto arithmetic = [](const Row& row) {
      return std::ranges::any_of(row.guards,
                                 [](Term guard) { return atomOf(guard).is(Op::AtMost); });
    };
    if (std::ranges::none_of(rows, arithmetic)) return rows;
    // Where rows overlap, prefer one with no calls, and of those one that is not a constant.
    std::ranges::stable_sort(rows, {}, [&](const Row& row) {
      return std::pair(row.value.hasCalls(), !row.value.hasCalls() && row.value.isValue());
    });
    Terms earlier;
    std::erase_if(rows, [&](const Row& row) {
      Terms query = earlier;
      append(query, row.guards);
      if (!earlier.empty() && session_.solver.unsatisfiable(query, {})) return true;
      earlier.push_back(negation(conjunction(session_.bank, row.guards)));
      return false;
    });
    return rows;
  }

  bool isImpossible(const Terms& path) {
    return std::ranges::none_of(path, &Term::hasCalls) && session_.solver.unsatisfiable(path, {});
  }

  /// The first row that applies gives the value.
  Term compile(std::span<const Row> rows, Terms& path, Term open, Trail& sources) {
    while (!rows.empty() && std::ranges::any_of(rows[0].guards, [&](Term g) {
      return decidedBy(g, path) == false;
    })) {
      rows = rows.subspan(1);
    }
    if (rows.empty() || ++splits_ > kMaxSplits) return open;
    const auto next = std::ranges::find_if(
        rows[0].guards, [&](Term guard) { return !decidedBy(guard, path).has_value(); });
    if (next == rows[0].guards.end()) {
      if (std::ranges::find(sources, rows[0].source.formula, &Use::formula) == sources.end()) {
        sources.push_back(rows[0].source);
      }
      return rows[0].value;
    }
    path.push_back(*next);
    const Term then = compile(rows, path, open, sources);
    path.back() = negation(*next);
    const Term otherwise = compile(rows, path, open, sources);
    // Guards that are spelt differently, such as `n <= 0` and `n >= 1`, may yet leave no gap.
    const bool needless =
        otherwise == open && path.size() > 1 && !asTester(atomOf(*next)) && isImpossible(path);
    path.pop_back();
    if (needless) return then;
    return ite(*next, then, otherwise);
  }

  Session& session_;
  Symbols functions_;
  SymbolMap<Terms> parameters_;
  SymbolMap<std::vector<Row>> rows_;
  int splits_ = 0;
};

/// A disjunction of cases as implications, which say the same where the guards exclude one another.
///   `(n <= 0 and f(n) = 1) or (n > 0 and f(n) = 2)`   gives   `n <= 0 => f(n) = 1`,  `n > 0 =>
///   ...`
/// The last is that some guard holds. Empty for a formula of another shape.
Terms implicationsIn(Term formula) {
  Terms premises;
  Terms guards;
  Terms implications;
  for (const Term disjunct : formula.is(Op::Or) ? formula.arguments() : std::span<const Term>()) {
    Terms parts = conjunctsOf(disjunct);
    if (parts.size() < 2 || !disjunct.hasCalls()) {
      premises.push_back(negation(disjunct));
      continue;
    }
    const auto value = std::ranges::max_element(parts, {}, [](Term part) {
      return std::tuple(part.hasCalls(), part.is(Op::Equal), part.size());
    });
    const Term claim = *value;
    parts.erase(value);
    guards.push_back(conjunction(formula.bank(), parts));
    implications.push_back(implies(parts, claim));
  }
  if (implications.size() < 2) return {};
  implications.push_back(disjunction(formula.bank(), guards));
  for (Term& implication : implications) implication = implies(premises, implication);
  return implications;
}

/// Adds the implications of a disjunction of cases, and returns true, if they all follow from it.
bool splitCases(const Theorem& theorem, Session& session, std::vector<Theorem>& clauses) {
  const unsigned budget = session.parameters.definitionBudget;
  const Terms implications = implicationsIn(theorem.formula());
  std::vector<Theorem> pieces;
  for (const Term implication : implications) {
    const auto piece = session.kernel.conclude(implication, {{theorem, {}}}, budget);
    if (!piece) return false;
    pieces.push_back(*piece);
  }
  if (pieces.empty()) return false;
  if (session.kernel.conclude(implications.back(), {}, budget)) pieces.pop_back();
  for (const Theorem& piece : pieces) session.library.remember(piece);
  append(clauses, pieces);
  return true;
}

/// Splits a conjunction or a conditional in the conclusion, and opens a quantifier there.
void splitClause(const Theorem& theorem, int depth, Session& session,
                 std::vector<Theorem>& clauses) {
  if (!theorem.formula().isGround() && splitCases(theorem, session, clauses)) return;
  const Clause clause = clauseOf(theorem.formula());
  std::vector<Instance> instances{{theorem, {}}};
  Terms parts = conjunctsOf(clause.conclusion);
  if (clause.conclusion.is(Op::Forall)) {
    const Symbol* quantifier = clause.conclusion.symbol();
    const Terms variables = freshBoundVariables(clause.conclusion);
    Substitution values(quantifier->captured, clause.conclusion.arguments());
    values.complete({quantifier->bound, variables});
    instances.push_back({Kernel::mean(quantifier, instantiationOf(quantifier)), values});
    parts = {bodyAt(clause.conclusion, variables)};
  } else if (clause.conclusion.is(Op::Ite) && depth < kMaxClauseDepth) {
    const Term choice = clause.conclusion;
    parts = {implies(choice[0], choice[1]), implies(negation(choice[0]), choice[2])};
  } else if (parts.size() <= 1 || depth >= kMaxClauseDepth) {
    session.library.remember(theorem);
    clauses.push_back(theorem);
    return;
  }
  for (const Term part : parts) {
    if (const auto piece = session.kernel.conclude(implies(clause.premises, part), instances,
                                                   session.parameters.definitionBudget)) {
      splitClause(*piece, depth + 1, session, clauses);
    }
  }
}

}  // namespace

std::vector<Theorem> clausesOf(const Terms& assumptions, Session& session) {
  std::vector<Theorem> clauses;
  for (const Term assumption : assumptions) {
    splitClause(session.kernel.assume(assumption), 0, session, clauses);
  }
  return clauses;
}

std::vector<Recovered> recoverDefinitions(const std::vector<Theorem>& clauses, Session& session) {
  Recoverer recoverer(session);
  for (const Theorem& clause : clauses) recoverer.read(clause.formula());
  return recoverer.finish();
}

}  // namespace cinch
