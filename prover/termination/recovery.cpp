#include "prover/termination/recovery.h"

#include <algorithm>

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

/// Matches `subject` against `pattern`: binds its variables, and collects what must hold.
bool destructure(Term pattern, Term subject, Row& row) {
  Substitution& values = row.source.values;
  if (pattern.is(Op::Constructor)) {
    if (pattern.sort()->constructors.size() > 1) {
      row.guards.push_back(isBuiltBy(pattern.symbol(), subject));
    }
    return std::ranges::all_of(pattern.symbol()->selectors, [&](const Symbol* selector) {
      return destructure(pattern[selector->index], subject.bank().make(selector, {subject}), row);
    });
  }
  if (!pattern.isGround() && pattern.hasCalls()) return false;
  Terms unbound = variablesOf(pattern);
  std::erase_if(unbound, [&](Term variable) { return bool(values.find(variable)); });
  if (unbound.empty()) {
    row.guards.push_back(equal(subject, values(pattern)));
    return !pattern.hasCalls() || pattern.arity() == 0;
  }
  if (pattern.is(Op::Variable)) {
    values.bind(pattern, subject);
    return true;
  }
  if (!pattern.sort()->isInt() || unbound.size() > 1) return false;
  const auto solution = Polynomial::difference(values(pattern), subject).solveFor(unbound[0]);
  if (solution) values.bind(unbound[0], *solution);
  return solution.has_value();
}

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

/// Whether the row is a ground fact about constants of a declared sort, like `type(next) = Field`.
/// A definition made of such rows would split every goal on those constants, to no use.
bool isAboutNames(const Row& row) {
  return row.source.formula.isGround() && std::ranges::any_of(row.guards, [](Term guard) {
           return guard.is(Op::Equal) && guard[0].sort()->kind == SortKind::Declared;
         });
}

class Recoverer {
 public:
  explicit Recoverer(Session& session) : session_(session) {}

  void read(Term formula) {
    const Clause clause = clauseOf(formula);
    const Term conclusion = clause.conclusion;
    if (!conclusion.is(Op::Equal)) {
      addRow(formula, clause.premises, atomOf(conclusion),
             session_.bank.truth(!conclusion.is(Op::Not)));
    } else if (!addRow(formula, clause.premises, conclusion[0], conclusion[1])) {
      addRow(formula, clause.premises, conclusion[1], conclusion[0]);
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
  bool addRow(Term formula, const Terms& premises, Term call, Term value) {
    const Symbol* function = call.symbol();
    if (!call.is(Op::Function) || session_.definitions.find(function) != nullptr) return false;
    if (!variablesWithin(formula, call) || isLaw(call, value)) return false;
    const auto mentions = [&](Term term) { return holds(functionsOf(term), function); };
    if (std::ranges::any_of(premises, mentions) || (call.arity() == 0 && mentions(value))) {
      return false;
    }
    if (!parameters_.contains(function)) {
      Terms& parameters = parameters_[function];
      for (const Term argument : call.arguments()) {
        const Term model = argument.is(Op::Variable)
                               ? argument
                               : session_.bank.standardVariable(argument.sort(), 0);
        parameters.push_back(session_.bank.newVariable(model.symbol()->name, argument.sort()));
      }
    }
    Row row{{formula, {}}, {}, {}};
    for (std::size_t i = 0; i < call.arity(); ++i) {
      if (!destructure(call[i], parameters_.at(function)[i], row)) return false;
    }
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

  static std::optional<bool> decided(Term guard, const Terms& path) {
    if (holds(path, guard)) return true;
    if (holds(path, negation(guard))) return false;
    const Term test = asTester(atomOf(guard));
    const Symbol* constructor = test ? knownConstructor(test[0], path) : nullptr;
    if (constructor == nullptr) return std::nullopt;
    return (constructor == test.symbol()->owner) != guard.is(Op::Not);
  }

  /// The first row that applies gives the value.
  Term compile(std::span<const Row> rows, Terms& path, Term open, Trail& sources) {
    while (!rows.empty() &&
           std::ranges::any_of(rows[0].guards, [&](Term g) { return decided(g, path) == false; })) {
      rows = rows.subspan(1);
    }
    if (rows.empty() || ++splits_ > kMaxSplits) return open;
    const auto next = std::ranges::find_if(
        rows[0].guards, [&](Term guard) { return !decided(guard, path).has_value(); });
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
    path.pop_back();
    return ite(*next, then, otherwise);
  }

  Session& session_;
  Symbols functions_;
  SymbolMap<Terms> parameters_;
  SymbolMap<std::vector<Row>> rows_;
  int splits_ = 0;
};

/// Splits a conjunction or a conditional in the conclusion, and opens a quantifier there.
void splitClause(const Theorem& theorem, int depth, Session& session,
                 std::vector<Theorem>& clauses) {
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
