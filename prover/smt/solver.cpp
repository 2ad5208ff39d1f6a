#include "prover/smt/solver.h"

#include <algorithm>

#include "prover/limits/heap.h"
#include "prover/smt/decoding.h"
#include "prover/smt/elimination.h"
#include "prover/smt/literals.h"
#include "prover/smt/quantified_encoding.h"
#include "prover/smt/script_text.h"
#include "prover/smt/sequences.h"
#include "prover/smt/spacer.h"
#include "rewrite/formula.h"
#include "rewrite/substitution.h"

namespace cinch {
namespace {

/// What setting up a query costs beside Z3's own count, in the same units.
constexpr std::uint64_t kQueryCost = 300;
constexpr std::uint64_t kRecallCost = 50;
constexpr std::size_t kMostFailures = 20000;

/// Z3 wraps a complaint as `(error "line 1 column 9: ...")`, about text that the user never saw.
std::string complaintOf(const z3::exception& error) {
  std::string text = error.msg();
  if (const auto colon = text.find(": "); colon != std::string::npos) text.erase(0, colon + 2);
  return text.substr(0, text.find_first_of("\"\n"));
}

bool isBuiltIn(Sort sort) {
  if (sort->kind == SortKind::Array) return std::ranges::all_of(sort->arguments, isBuiltIn);
  return sort->isBool() || sort->isInt() ||
         (sort->kind == SortKind::Theory && !isUsersSequence(sort));
}

/// What each operator that makes an opaque array holds at any index.
Terms lawsOfOpaqueArrays(const Terms& formulas) {
  Terms laws;
  visitThroughBinders(formulas, [&](Term term) {
    if (!isOpaqueArray(term)) return true;
    TermBank& bank = term.bank();
    Terms variables;
    for (const Sort sort : term.symbol()->domain)
      variables.push_back(bank.standardVariable(sort, variables.size() + 1));
    addNew(laws, lawAt(bank.make(term.symbol(), variables),
                       bank.standardVariable(term.sort()->arguments[0], 0)));
    return true;
  });
  return laws;
}

}  // namespace

struct Solver::Backend {
  z3::context context;
  Encoding encoding{context};
  /// A solver serves many opaque queries, for `push` and `pop` cost a fifth of a new one.
  struct Incremental {
    z3::solver solver;
    unsigned budget = 0;
  };
  std::optional<Incremental> forProofs;
  std::optional<Incremental> forPuzzles;
  std::uint64_t count = 0;

  z3::expr_vector encode(const Terms& formulas, const Terms& others, bool opaque) {
    z3::expr_vector encoded(context);
    for (const Term formula : formulas) encoded.push_back(encodeFormula(formula, opaque));
    Terms all = formulas;
    append(all, others);
    encoding.addSideConditions(all, opaque, encoded);
    return encoded;
  }

  z3::expr encodeFormula(Term formula, bool opaque) {
    z3::expr encoded = encoding.encode(formula, opaque);
    if (opaque) return encoded;
    z3::params sumsOfMonomials(context);
    sumsOfMonomials.set("som", true);
    sumsOfMonomials.set("som_blowup", 100000U);
    return encoded.simplify(sumsOfMonomials);
  }

  z3::expr_vector encode(const Quantified& query) {
    z3::expr_vector encoded = encode({}, {query.formula}, false);
    QuantifiedEncoding quantified(encoding);
    for (const Term universal : query.universals) {
      const auto own = query.triggers.find(universal);
      encoded.push_back(own == query.triggers.end() ? quantified.closed(universal)
                                                    : quantified.closed(universal, own->second));
    }
    encoded.push_back(quantified.open(query.formula));
    Terms all = query.universals;
    all.push_back(query.formula);
    for (const Term law : lawsOfOpaqueArrays(all)) encoded.push_back(quantified.closed(law));
    return encoded;
  }

  void limit(z3::solver& solver, unsigned budget) {
    z3::params limits(context);
    limits.set("rlimit", budget);
    // Z3 would otherwise take over the process's handler for Ctrl-C.
    limits.set("ctrl_c", false);
    solver.set(limits);
  }

  z3::solver newSolver(Effort effort) {
    z3::solver solver(context, z3::solver::simple());
    if (effort.opaque && effort.puzzle) {
      // The older simplex, and all atoms at once, go through cases several times as fast.
      z3::params options(context);
      options.set("arith.solver", 2U);
      options.set("relevancy", 0U);
      solver.set(options);
    }
    limit(solver, effort.budget);
    return solver;
  }

  z3::solver solverFor(Effort effort) {
    if (!effort.opaque) return newSolver(effort);
    std::optional<Incremental>& kept = effort.puzzle ? forPuzzles : forProofs;
    if (!kept) kept = Incremental{newSolver(effort), effort.budget};
    if (std::exchange(kept->budget, effort.budget) != effort.budget) {
      limit(kept->solver, effort.budget);
    }
    return kept->solver;
  }

  /// The resource units used since the last call.
  std::uint64_t spentIn(const z3::solver& solver) {
    const z3::stats statistics = solver.statistics();
    for (unsigned i = 0; i < statistics.size(); ++i) {
      if (statistics.key(i) != "rlimit count") continue;
      const std::uint64_t total = statistics.is_uint(i)
                                      ? statistics.uint_value(i)
                                      : static_cast<std::uint64_t>(statistics.double_value(i));
      return total - std::min(total, std::exchange(count, total));
    }
    return 0;
  }

  Answer check(z3::solver& solver, const Terms& optional, const Terms& observed, bool opaque) {
    z3::expr_vector switches(context);
    for (std::size_t i = 0; i < optional.size(); ++i) {
      switches.push_back(
          context.constant(context.int_symbol(static_cast<int>(i)), context.bool_sort()));
      solver.add(z3::implies(switches.back(), encodeFormula(optional[i], opaque)));
    }
    Answer answer;
    const z3::check_result result = solver.check(switches);
    if (result == z3::unsat) {
      answer.status = Satisfiability::Unsatisfiable;
      if (optional.empty()) return answer;
      for (const z3::expr& needed : solver.unsat_core()) {
        answer.core.push_back(static_cast<std::size_t>(needed.decl().name().to_int()));
      }
      std::ranges::sort(answer.core);
    } else if (result == z3::sat) {
      answer.status = Satisfiability::Satisfiable;
      if (observed.empty()) return answer;
      const z3::model model = solver.get_model();
      Decoding decoding(encoding);
      for (const Term term : observed) {
        answer.values.push_back(
            decoding.decode(model.eval(encoding.encode(term, opaque), true), term.sort()));
      }
    }
    return answer;
  }
};

bool isProduct(Term term) {
  const bool quotient = term.is(Op::Divide) || term.is(Op::Modulo);
  return term.is(Op::Multiply) || (quotient && !term[1].is(Op::Numeral));
}

bool isNonlinear(std::span<const Term> formulas) {
  bool found = false;
  visit(formulas, [&](Term term) {
    found = found || isProduct(term);
    return !found && !term.isValue();
  });
  return found;
}

bool isHuge(std::span<const Term> formulas) {
  constexpr std::size_t kMany = 200;
  return formulas.size() >= kMany || std::ranges::any_of(formulas, [](Term formula) {
           return formula.depth() >= kMany || atomOf(formula).arity() >= kMany;
         });
}

Solver::Solver(TermBank& bank) : bank_(bank) {}

Solver::~Solver() = default;

Solver::Backend& Solver::backend() {
  if (!backend_) {
    requireRoomForZ3();
    preferLargePages();
    auto fresh = std::make_unique<Backend>();
    const std::scoped_lock lock(mutex_);
    backend_ = std::move(fresh);
  }
  return *backend_;
}

void Solver::interrupt() {
  const std::scoped_lock lock(mutex_);
  interrupted_ = true;
  if (backend_) Z3_interrupt(backend_->context);
}

// An interrupted context may be left in the middle of a scope, so it is not used again.
void Solver::resume() {
  const std::scoped_lock lock(mutex_);
  if (std::exchange(interrupted_, false)) backend_.reset();
}

bool Solver::unsatisfiable(const Terms& formulas, Effort effort) {
  if (isHuge(formulas)) {
    const Terms reduced = withValuesSubstituted(formulas);
    const bool shorter = 2 * reduced.size() < formulas.size();
    if ((shorter || reduced == Terms{bank_.truth(false)}) &&
        solve(reduced, {}, {}, effort).status == Satisfiability::Unsatisfiable) {
      return true;
    }
  }
  Question question{formulas, effort.opaque};
  std::ranges::sort(question.first, {}, &Term::id);
  if (const auto known = failures_.find(question);
      known != failures_.end() && known->second >= effort.budget) {
    spent_ += kRecallCost;
    return false;
  }
  const Satisfiability status = solve(formulas, {}, {}, effort).status;
  if (status == Satisfiability::Unsatisfiable) return true;
  if (const std::scoped_lock lock(mutex_); interrupted_) return false;
  if (failures_.size() >= kMostFailures) failures_.clear();
  failures_[std::move(question)] =
      status == Satisfiability::Satisfiable ? std::numeric_limits<unsigned>::max() : effort.budget;
  return false;
}

Answer Solver::solve(const Terms& formulas, const Terms& optional, const Terms& observed,
                     Effort effort) {
  if (const std::scoped_lock lock(mutex_); interrupted_) return {};
  Backend& z3 = backend();
  try {
    z3.encoding.trim();
    const z3::expr_vector encoded = z3.encode(formulas, optional, effort.opaque);
    z3::solver solver = z3.solverFor(effort);
    if (effort.opaque) solver.push();
    solver.add(encoded);
    Answer answer = z3.check(solver, optional, observed, effort.opaque);
    spent_ += kQueryCost + z3.spentIn(solver);
    if (effort.opaque) solver.pop();
    return answer;
  } catch (const z3::exception& failure) {
    // Formulas of this query may still be asserted, and must not reach the next.
    const std::scoped_lock lock(mutex_);
    backend_.reset();
    if (std::string_view(failure.msg()).find("memory") != std::string_view::npos) {
      throw std::bad_alloc();
    }
    return {};
  }
}

bool Solver::unsatisfiable(const Quantified& query, unsigned budget) {
  if (const std::scoped_lock lock(mutex_); interrupted_) return false;
  Backend& z3 = backend();
  try {
    z3::solver solver(z3.context);
    z3.limit(solver, budget);
    solver.add(z3.encode(query));
    const bool refuted = solver.check() == z3::unsat;
    spent_ += z3.spentIn(solver);
    return refuted;
  } catch (const z3::exception&) {
    return false;
  }
}

Answer Solver::proposeModel(const std::vector<Clause>& clauses, const Terms& heads,
                            unsigned budget) {
  if (const std::scoped_lock lock(mutex_); interrupted_) return {};
  Backend& z3 = backend();
  std::optional<z3::fixedpoint> spacer(z3.context);
  std::optional<Answer> answer;
  try {
    z3.context.set("rlimit", std::to_string(budget).c_str());
    answer = askSpacer(*spacer, clauses, heads, z3.encoding);
    z3.context.set("rlimit", "0");
    spent_ += z3.spentIn(z3::solver(z3.context, z3::solver::simple()));
  } catch (const z3::exception&) {
    spent_ += budget;
    answer.reset();
  }
  // An interruption must not come while Spacer is taken apart, for that would abort the process.
  const std::scoped_lock lock(mutex_);
  spacer.reset();
  if (!answer) backend_.reset();
  return answer.value_or(Answer());
}

std::string Solver::script(const Terms& formulas, bool opaque) {
  Backend& z3 = backend();
  z3::solver solver(z3.context, z3::solver::simple());
  for (const Term formula : formulas) solver.add(z3.encoding.encode(formula, opaque));
  solver.add(z3.encode({}, formulas, opaque));
  return "(set-logic ALL)\n" + inStandardForm(Z3_solver_to_string(z3.context, solver)) +
         "(check-sat)\n";
}

std::string Solver::script(const Quantified& query) {
  Backend& z3 = backend();
  // A solver would print them simplified, and so with other terms for triggers.
  const z3::expr_vector encoded = z3.encode(query);
  const z3::array<Z3_ast> formulas(encoded);
  return inStandardForm(Z3_benchmark_to_smtlib_string(z3.context, "", "", "unknown", "",
                                                      formulas.size(), formulas.ptr(),
                                                      z3.context.bool_val(true)));
}

const Symbol* Solver::theorySymbol(const std::string& name, const std::vector<Sort>& domain) {
  const bool wrapsArray =
      name == "seq.unit" && domain.size() == 1 && domain[0]->kind == SortKind::Array;
  if (wrapsArray || !std::ranges::all_of(domain, isBuiltIn))
    return sequenceOperator(name, domain, *this);
  try {
    const z3::sort range = backend().encoding.theoryOperator(name, domain).get_sort();
    if (range.is_array() || range.is_datatype()) throw IllFormed("unsupported function");
    return bank_.builtin(Op::Theory, domain, decodeSort(range, bank_), name);
  } catch (const z3::exception& error) {
    const std::scoped_lock lock(mutex_);
    backend_.reset();
    throw IllFormed(complaintOf(error));
  }
}

Sort Solver::theorySort(const std::string& text) {
  try {
    const z3::sort sort = backend().encoding.encode(bank_.sort(SortKind::Theory, text));
    if (sort.is_array() || sort.is_datatype()) throw IllFormed("unknown sort");
    return decodeSort(sort, bank_);
  } catch (const z3::exception& error) {
    const std::scoped_lock lock(mutex_);
    backend_.reset();
    throw IllFormed(complaintOf(error));
  }
}

Term Solver::fold(Term term) {
  if (const auto found = folded_.find(term); found != folded_.end()) return found->second;
  try {
    Encoding& encoding = backend().encoding;
    encoding.trim();
    if (isOnUsersSequences(term.symbol())) return folded_[term] = foldOnSequences(term, encoding);
    return folded_[term] =
               Decoding(encoding).decode(encoding.encode(term, false).simplify(), term.sort());
  } catch (const z3::exception&) {
    return {};
  }
}

Term Solver::sample(Sort sort, std::uint64_t number) {
  if (isUsersSequence(sort)) return sampleSequence(sort, number, *this);
  // Tests ask for the same few again and again.
  const Term name = sort->bank->element(sort, number);
  if (const auto found = folded_.find(name); found != folded_.end()) return found->second;
  try {
    Backend& z3 = backend();
    const std::optional<z3::expr> value = nthValue(z3.encoding.encode(sort), number);
    return folded_[name] = value ? Decoding(z3.encoding).decode(value->simplify(), sort) : Term();
  } catch (const z3::exception&) {
    return {};
  }
}

Term Solver::extentOf(Term term) {
  const Sort sort = term.sort();
  const char* name = sort->kind != SortKind::Theory         ? nullptr
                     : sort->name == "String"               ? "str.len"
                     : isSequence(sort)                     ? "seq.len"
                     : sort->name.starts_with("(_ BitVec ") ? "bv2nat"
                                                            : nullptr;
  return name == nullptr ? Term() : bank_.make(theorySymbol(name, {sort}), {term});
}

}  // namespace cinch
