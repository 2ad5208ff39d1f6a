#include "integration/verifier/engines/procedures/horn.h"

#include "integration/verifier/engines/procedures/encoding.h"

namespace cinch::verifier::conditions {
namespace {

/// With an equation for each test of a constructor: Z3 4.8.12 cannot read a test as it prints one.
z3::expr withoutTesters(const z3::expr& formula) {
  Exprs tests;
  Exprs equations;
  walk({formula}, [&](const z3::expr& term) {
    if (!applies(term, Z3_OP_DT_IS) && !applies(term, Z3_OP_DT_RECOGNISER)) return true;
    const z3::expr subject = withoutTesters(term.arg(0));
    for (const Alternative& alternative : datatypeOf(subject.get_sort()).alternatives) {
      if (!applies(term, alternative.test)) continue;
      Exprs fields;
      for (const z3::func_decl& field : alternative.fields) fields.push_back(field(subject));
      tests.push_back(term);
      equations.push_back(subject == call(alternative.make, fields));
    }
    return false;
  });
  return substituted(formula, tests, equations);
}

class ClauseWriter {
 public:
  explicit ClauseWriter(const Encoding& encoding)
      : solver(encoding.context), context_(encoding.context) {
    for (const Procedure& procedure : encoding.procedures)
      numbers_.emplace(&procedure, numbers_.size());
    for (const Procedure& procedure : encoding.procedures) {
      if (!procedure.is(Procedure::Role::Visit)) add(procedure);
    }
    addClause({failure_(context_.int_const("offset"))}, context_.bool_val(false));
  }

  z3::solver solver;

 private:
  z3::expr holds(const char* what, const Procedure& procedure, const Exprs& arguments) const {
    return call(
        declare(what + std::to_string(numbers_.at(&procedure)), arguments, context_.bool_sort()),
        arguments);
  }

  /// It says nothing of a call that is not `made`.
  z3::expr returns(const Procedure& procedure, const z3::expr& made, const Exprs& arguments,
                   const z3::expr& result) const {
    return holds("returns.", procedure, joined(arguments, {made, result}));
  }

  void add(const Procedure& procedure) {
    const Instance& body = procedure.body;
    const z3::expr called = holds("called.", procedure, procedure.parameters);
    addClause({}, returns(procedure, context_.bool_val(false), procedure.parameters,
                          fresh("any", body.value.get_sort())));
    if (procedure.is(Procedure::Role::Entry)) addClause({}, called);
    Exprs before;
    for (const Step& step : body.steps) {
      if (step.kind > Step::Kind::Define) continue;
      if (step.is(Step::Kind::Call))
        addClause(joined(before, {called, step.guard}),
                  holds("called.", *step.callee, step.arguments));
      if (step.is(Step::Kind::Check) && step.place != nullptr)
        addClause(joined(before, {called, negated(step.fact())}),
                  failure_(numeral(context_, step.place->offset)));
      if (step.callee != nullptr)
        before.push_back(returns(*step.callee, step.guard, step.arguments,
                                 step.callee->resultAt(step.arguments)));
      before.push_back(step.fact());
    }
    addClause(before,
              returns(procedure, context_.bool_val(true), procedure.parameters, body.value));
  }

  /// Each call of a function becomes a variable, of which only the predicates say anything.
  void addClause(const Exprs& body, const z3::expr& head) {
    Exprs calls;
    Exprs variables;
    for (const z3::expr& atom : joined(body, {head})) {
      const bool predicate = atom.is_app() && (applies(atom, failure_) ||
                                               atom.decl().name().str().starts_with("called.") ||
                                               atom.decl().name().str().starts_with("returns."));
      walk(predicate ? argumentsOf(atom) : Exprs{atom}, [&](const z3::expr& term) {
        if (!applies(term, Z3_OP_UNINTERPRETED)) return true;
        if (contains(calls, term)) return false;
        calls.push_back(term);
        variables.push_back(fresh("x", term.get_sort()));
        return false;
      });
    }
    const z3::expr matrix =
        withoutTesters(substituted(z3::implies(allOf(context_, body), head), calls, variables));
    solver.add(variables.empty() ? matrix : z3::forall(vectorOf(context_, variables), matrix));
  }

  z3::context& context_;
  z3::func_decl failure_ = context_.function("failure", context_.int_sort(), context_.bool_sort());
  std::map<const Procedure*, std::size_t> numbers_;
};

}  // namespace

std::string hornScriptOf(const Program& program, const CheckOptions& options) {
  const std::unique_ptr<z3::context> context = options.newContext();
  try {
    const Encoding encoding(*context, program, *program.start,
                            options.fractions.value_or(Fractions::Exact), Names::Portable);
    return "(set-logic HORN)\n" + ClauseWriter(encoding).solver.to_smt2() + "(exit)\n";
  } catch (const Unencodable& obstacle) {
    throw InputError(std::string("the program has no Horn clauses, for ") + obstacle.what());
  }
}

}  // namespace cinch::verifier::conditions
