#include "prover/refute/witness.h"

#include <algorithm>

#include "rewrite/formula.h"

namespace cinch {
namespace {

constexpr int kSamples = 40;
constexpr std::int64_t kSampleFuel = 5000;

bool holdsFunctions(Sort sort) {
  return sort->kind == SortKind::Function || std::ranges::any_of(sort->arguments, holdsFunctions) ||
         std::ranges::any_of(sort->constructors, [&](const Symbol* constructor) {
           return std::ranges::any_of(constructor->domain, [&](Sort field) {
             return !sort->inFamily(field) && holdsFunctions(field);
           });
         });
}

/// `ite(x = a and y = b, v, ...)` for each row of arguments and result.
Term lookupTerm(const Terms& parameters, const std::vector<Terms>& rows, Term otherwise) {
  for (auto row = rows.rbegin(); row != rows.rend(); ++row) {
    Terms equations;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      equations.push_back(equal(parameters[i], (*row)[i]));
    }
    otherwise = ite(conjunction(otherwise.bank(), equations), row->back(), otherwise);
  }
  return otherwise;
}

/// Writes values as terms. A table becomes the lambda that gives the answers it gave.
class Writer {
 public:
  Writer(const Falsifier& falsifier, Evaluator& evaluator)
      : falsifier_(falsifier), evaluator_(evaluator) {}

  Term write(Value value, Sort sort) {
    if (!value.isCell() || !holdsFunctions(sort)) return evaluator_.termOf(value, sort);
    if (value.cell().tag == Cell::kTable) return lambdaFor(value, sort);
    if (!sort->isDatatype()) return evaluator_.termOf(value, sort);
    const Symbol* constructor = sort->constructors[value.cell().tag];
    const auto fields = writeAll(value.cell().fields(), constructor->domain);
    return fields ? sort->bank->make(constructor, *fields) : Term();
  }

  std::optional<Terms> writeAll(std::span<const Value> values, std::span<const Sort> sorts) {
    Terms terms;
    for (std::size_t i = 0; i < values.size(); ++i) {
      terms.push_back(write(values[i], sorts[i]));
      if (!terms.back()) return std::nullopt;
    }
    return terms;
  }

 private:
  Term lambdaFor(Value table, Sort sort) {
    std::vector<Terms> rows;
    for (const Choice& choice : falsifier_.choices) {
      if (choice.symbol->op != Op::Apply || choice.symbol->domain[0] != sort) continue;
      if (choice.arguments[0].cell()[0] != table.cell()[0]) continue;
      Values values(choice.arguments.begin() + 1, choice.arguments.end());
      values.push_back(choice.value);
      if (const auto row = writeAll(values, sort->arguments)) addNew(rows, *row);
    }
    const Term otherwise = rows.empty()
                               ? simplestTerm(sort->arguments.back(), *evaluator_.theories())
                               : rows.back().back();
    if (!otherwise) return {};
    std::erase_if(rows, [&](const Terms& row) { return row.back() == otherwise; });
    const Terms parameters = parametersFor(sort);
    return sort->bank->bind(Op::Closure, parameters, lookupTerm(parameters, rows, otherwise));
  }

  const Falsifier& falsifier_;
  Evaluator& evaluator_;
};

}  // namespace

bool isClosed(const Witness& witness) {
  Terms parts;
  for (const auto& [variable, value] : witness.values) parts.push_back(value);
  for (const auto& [call, result] : witness.choices) {
    parts.push_back(result);
    if (call.isGround()) append(parts, call.arguments());
  }
  bool closed = std::ranges::all_of(parts, &Term::isGround);
  visitThroughBinders(parts, [&](Term part) {
    constexpr std::array kOpen{Op::Function, Op::Skolem, Op::Forall,
                               Op::Selector, Op::Divide, Op::Modulo};
    closed = closed && !holds(kOpen, part.op());
    return closed && !part.isValue();
  });
  return closed;
}

std::optional<Witness> witnessOf(const Falsifier& falsifier, const Terms& variables,
                                 Evaluator& evaluator) {
  Writer writer(falsifier, evaluator);
  const auto values = writer.writeAll(falsifier.values, sortsOf(variables));
  if (!values) return std::nullopt;
  Witness witness{{variables, *values}, {}};
  for (const Choice& choice : falsifier.choices) {
    if (choice.symbol->op == Op::Apply) continue;
    const auto arguments = writer.writeAll(choice.arguments, choice.symbol->domain);
    const Term result = writer.write(choice.value, choice.symbol->range);
    if (arguments && result) {
      addNew(witness.choices, {result.bank().make(choice.symbol, *arguments), result});
    }
  }
  return witness;
}

Term tableOf(const Symbol* function, const Terms& parameters, const Witness& witness,
             Theories& theories) {
  std::vector<Terms> rows;
  for (const auto& [call, result] : witness.choices) {
    if (call.symbol() != function) continue;
    // A call on variables stands for all the others.
    if (!call.isGround()) return lookupTerm(parameters, rows, result);
    rows.emplace_back(call.arguments().begin(), call.arguments().end()).push_back(result);
  }
  const Term otherwise = simplestTerm(function->range, theories);
  return otherwise ? lookupTerm(parameters, rows, otherwise) : Term();
}

Replay::Replay(const Definitions& definitions, Theories& theories, const Deadline& deadline)
    : theories_(theories), deadline_(deadline), evaluator_(definitions, &theories) {
  evaluator_.setWorld(this);
}

void Replay::forbid(Symbols functions, std::vector<Sort> sorts) {
  forbidden_ = std::move(functions);
  forbiddenSorts_ = std::move(sorts);
}

Value Replay::valueOf(Term term) {
  bool allowed = true;
  if (!forbiddenSorts_.empty()) {
    visitThroughBinders({&term, 1}, [&](Term part) {
      return allowed = allowed && !holds(forbiddenSorts_, part.sort());
    });
  }
  return allowed ? evaluator_.valueOf(term) : Value::stuck();
}

void Replay::load(const Witness& witness, Judge judge) {
  judge_ = std::move(judge);
  evaluator_.heap().release({});
  variables_.clear();
  values_.clear();
  entries_.clear();
  consulted_.clear();
  for (const auto& [variable, value] : witness.values) {
    variables_.push_back(variable);
    values_.push_back(valueOf(value));
  }
  for (const auto& [call, result] : witness.choices) {
    Entry& entry = entries_.emplace_back(Entry{call, result, {}, evaluator_.valueOf(result)});
    for (const Term argument : call.isGround() ? call.arguments() : std::span<const Term>()) {
      entry.arguments.push_back(evaluator_.valueOf(argument));
    }
  }
}

const Routine& Replay::routineFor(Term term, const Terms& variables) {
  auto& [parameters, routine] = routines_[term];
  if (!routine || parameters != variables)
    routine = evaluator_.compile(parameters = variables, term);
  return *routine;
}

Term Replay::evaluate(Term term, std::int64_t fuel) {
  return evaluator_.termOf(evaluator_.run(routineFor(term, variables_), values_, fuel),
                           term.sort());
}

bool Replay::survivesSampling(Term formula) {
  const Terms parameters = variablesOf(formula);
  const Routine& routine = routineFor(formula, parameters);
  Generator generator(evaluator_);
  Random random(1);
  const std::size_t consulted = consulted_.size();
  bool survives = true;
  for (int sample = 0; survives && sample < (parameters.empty() ? 1 : kSamples); ++sample) {
    deadline_.check();
    const Style style = Style::random(random, 1 + sample / 10);
    Values values;
    for (const Term variable : parameters) {
      values.push_back(generator.generate(variable.sort(), style, random));
    }
    survives = !evaluator_.run(routine, values, kSampleFuel).isFalse();
  }
  consulted_.resize(consulted);
  return survives;
}

Term Replay::callOf(const Symbol* symbol, std::span<const Value> arguments) {
  Terms terms;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    terms.push_back(evaluator_.termOf(arguments[i], symbol->domain[i]));
    if (!terms.back()) return {};
  }
  return symbol->bank->make(symbol, terms);
}

Value Replay::choose(const Symbol* symbol, std::span<const Value> arguments) {
  if (holds(forbidden_, symbol)) return Value::stuck();
  Term result;
  for (const Entry& entry : entries_) {
    if (entry.call.symbol() != symbol) continue;
    bool fits = true;
    for (std::size_t i = 0; fits && i < entry.arguments.size(); ++i) {
      const Value same = evaluator_.equal(entry.arguments[i], arguments[i]);
      if (same.isUnknown()) return Value::stuck();
      fits = same.isTrue();
    }
    if (!fits) continue;
    result = entry.result;
    break;
  }
  if (!result) result = simplestTerm(symbol->range, theories_);
  if (!result) return Value::stuck();
  constexpr std::size_t kMaxRecorded = 1000;
  if (const Term call = consulted_.size() < kMaxRecorded ? callOf(symbol, arguments) : Term()) {
    addNew(consulted_, {call, result});
  }
  return valueOf(result);
}

Value Replay::quantified(const Symbol* quantifier, std::span<const Value> captured) {
  deadline_.check();
  const std::size_t consulted = consulted_.size();
  const Value sampled = sampleQuantifier(evaluator_, quantifier, captured);
  if (sampled.isFalse() || !judge_) return sampled;
  consulted_.resize(consulted);
  const Term formula = callOf(quantifier, captured);
  return formula && judge_(formula) ? Value::truth(true) : Value::stuck();
}

}  // namespace cinch
