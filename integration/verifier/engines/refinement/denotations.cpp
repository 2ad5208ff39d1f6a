#include "integration/verifier/engines/refinement/denotations.h"

namespace cinch::verifier::symbolic {
namespace {

Denotation chosen(const z3::expr& condition, Denotation a, Denotation b) {
  Denotation made{choose(condition, a.raises, b.raises), a.value ? a.value : b.value};
  for (std::size_t i = 0; a.value && b.value && i < a.value->size(); ++i) {
    (*made.value)[i] = choose(condition, (*a.value)[i], (*b.value)[i]);
  }
  return made;
}

Types typesOfParameters(const Function& function) {
  Types types;
  for (const Parameter& parameter : function.parameters) types.push_back(parameter.type);
  return types;
}

}  // namespace

Sorts Denotations::sortsOf(Type type) {
  Sorts sorts;
  for (const Type leaf : leavesOf(type)) sorts = std::move(sorts) + datatypes_.sortsOf(leaf);
  return sorts;
}

std::vector<Exprs> Denotations::split(const Exprs& terms, const Types& types) {
  std::vector<Exprs> parts;
  auto next = terms.begin();
  for (const Type type : types) {
    const auto first = std::exchange(next, next + std::ssize(leavesOf(type)));
    parts.emplace_back(first, next);
  }
  return parts;
}

Denotation Denotations::ofCall(const Function& function, const Exprs& arguments) {
  if (inlines_ && !purity.closesACycle(function)) return ofBody(function, arguments);
  Exprs value;
  for (const z3::func_decl& symbol : define(function)) {
    value.push_back(symbol(vectorOf(vocabulary_.context(), arguments)));
  }
  if (!purity.raises(function)) return returning(std::move(value));
  return {value.back(), Exprs(value.begin(), value.end() - 1)};
}

Denotation Denotations::ofBody(const Function& function, const Exprs& arguments) {
  Frame frame{*function.group, split(arguments, typesOfParameters(function))};
  frame.slots.resize(function.slots);
  return evaluate(function.body, frame);
}

const std::vector<z3::func_decl>& Denotations::define(const Function& function) {
  const auto [entry, fresh] = symbols_.try_emplace(&function);
  std::vector<z3::func_decl>& symbols = entry->second;
  if (!fresh) return symbols;
  z3::context& context = vocabulary_.context();
  Exprs parameters;
  z3::sort_vector domain(context);
  for (const Parameter& parameter : function.parameters) {
    for (const z3::sort& sort : sortsOf(parameter.type)) {
      parameters.push_back(vocabulary_.variable(parameter.name, sort));
      domain.push_back(sort);
    }
  }
  Sorts ranges = sortsOf(resultAfter(function.type, function.parameters.size()));
  const std::size_t width = ranges.size();
  if (purity.raises(function)) ranges.push_back(context.bool_sort());
  for (const z3::sort& range : ranges) {
    symbols.push_back(context.function(vocabulary_.nameFor(function.label).c_str(), domain, range));
  }
  const Denotation body = ofBody(function, parameters);
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    const z3::expr head = symbols[i](vectorOf(context, parameters));
    // Where it raises, its value is of no account. A fixed one stops the recursion there.
    const z3::expr simplest = z3::model(context).eval(context.constant("any", ranges[i]), true);
    definitions.push_back({head, i == width   ? body.raises
                                 : body.value ? choose(body.raises, simplest, (*body.value)[i])
                                              : simplest});
  }
  return symbols;
}

Denotation Denotations::evaluate(const Expression& expression, Frame& frame) {
  const Executor::Step step(executor_);
  if (expression.is(Operation::Versions)) return evaluate(expression[kExactVersion], frame);
  if (expression.is(Operation::Raise)) return raising();
  const bool lazy = expression.is(Operation::Let) || expression.is(Operation::If) ||
                    expression.is(Operation::Match);
  const std::size_t count = lazy ? 1 : strictOperandsOf(expression);
  const std::size_t first = expression.is(Operation::Apply) ? 1 : 0;
  Denotation escape = raising();
  std::vector<Exprs> operands(count - first);
  z3::expr raises = vocabulary_.truth(false);
  bool returns = true;
  for (std::size_t i = count; returns && i-- > first;) {
    Denotation operand = evaluate(expression[i], frame);
    raises = either(raises, operand.raises);
    returns = operand.value.has_value();
    operands[i - first] = std::move(operand.value).value_or(Exprs());
  }
  if (!raises.is_false()) escape = handle(expression, frame);
  if (!returns || raises.is_true()) return escape;
  return chosen(raises, std::move(escape), operate(expression, operands, frame));
}

Denotation Denotations::operate(const Expression& expression, const std::vector<Exprs>& operands,
                                Frame& frame) {
  using enum Operation;
  Exprs all;
  for (const Exprs& operand : operands) all = std::move(all) + operand;
  switch (expression.operation) {
    case Constant: return returning(vocabulary_.termsOf(*expression.constant));
    case Variable: return returning(frame.slots[expression.variable.index]);
    case Let: frame.slots[expression.variable.index] = all; return evaluate(expression[1], frame);
    case If:
      if (all[0].is_true() || all[0].is_false())
        return evaluate(expression[all[0].is_true() ? 1 : 2], frame);
      {
        Denotation positive = evaluate(expression[1], frame);
        return chosen(all[0], std::move(positive), evaluate(expression[2], frame));
      }
    case Match: return select(expression.cases, 0, expression[0].type, all, frame);
    case Apply: return ofCall(*calleeOf(expression, frame.group), all);
    case Construct:
      if (expression.type->isProduct()) return returning(all);
      return returning({datatypes_.constructorOf(expression.type, expression.constructor)
                            .make(vectorOf(vocabulary_.context(), all))});
    case Not: return returning({negated(all[0])});
    case Equal: {
      z3::expr same = vocabulary_.truth(true);
      for (std::size_t i = 0; i < operands[0].size(); ++i)
        same = both(same, equality(operands[0][i], operands[1][i]));
      return returning({same});
    }
    case Less: return returning({below(all[0], all[1])});
    case AtMost: return returning({atMost(all[0], all[1])});
    case Greater: return returning({below(all[1], all[0])});
    case AtLeast: return returning({atMost(all[1], all[0])});
    default: break;
  }
  const std::optional<z3::expr> result = arithmeticTerm(expression.operation, all[0], all[1]);
  if (!result) throw Overwhelmed("an operation has no term");
  return returning({*result});
}

Denotation Denotations::select(const std::vector<Case>& cases, std::size_t first, Type type,
                               const Exprs& subject, Frame& frame) {
  const z3::expr taken = match(cases[first].pattern, type, subject, frame);
  if (taken.is_true() || first + 1 == cases.size()) return evaluate(cases[first].body, frame);
  if (taken.is_false()) return select(cases, first + 1, type, subject, frame);
  Denotation own = evaluate(cases[first].body, frame);
  return chosen(taken, std::move(own), select(cases, first + 1, type, subject, frame));
}

/// What `expression` comes to if an operand raises.
Denotation Denotations::handle(const Expression& expression, Frame& frame) {
  const Expression& exception = purity.raise()[0];
  const Exprs raised = evaluate(exception, frame).value.value();
  for (const Case& handler : expression.handlers) {
    if (match(handler.pattern, exception.type, raised, frame).is_true())
      return evaluate(handler.body, frame);
  }
  return raising();
}

z3::expr Denotations::match(const Pattern& pattern, Type type, const Exprs& subject, Frame& frame) {
  z3::expr matches = vocabulary_.truth(true);
  if (pattern.form == Pattern::Form::Any) return matches;
  if (pattern.form == Pattern::Form::Bind) {
    frame.slots[pattern.variable.index] = subject;
    return match(pattern.parts[0], type, subject, frame);
  }
  const Types& types = type->constructors[pattern.constructor].fields;
  Exprs parts = type->isProduct() ? subject : Exprs();
  if (!type->isProduct()) {
    const Alternative& alternative = datatypes_.constructorOf(type, pattern.constructor);
    matches = alternative.built(subject[0]);
    while (parts.size() < alternative.fields.size())
      parts.push_back(alternative.field(parts.size(), subject[0]));
  }
  const std::vector<Exprs> fields = split(parts, types);
  for (std::size_t i = 0; i < pattern.parts.size(); ++i) {
    matches = both(matches, match(pattern.parts[i], types[i], fields[i], frame));
  }
  return matches;
}

}  // namespace cinch::verifier::symbolic
