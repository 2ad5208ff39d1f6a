#include "integration/hosts/dafny/running/trial.h"

#include <fmt/format.h>

#include "integration/hosts/dafny/program/notation.h"

namespace cinch::dafny {
namespace {

constexpr std::int64_t kStepsForARun = 8000;
constexpr std::size_t kMostSamples = 900;
constexpr int kMostTurnsSampled = 14;
constexpr int kMostShrinks = 400;

std::string textOf(Type declared, const Value& value, Notation& notation) {
  Bank& bank = *declared->bank;
  const Type type = declared->plain;
  if (type->is(Kind::Parameter)) return value.number().get_str();
  if (type->isOrdered() || type->is(Kind::Bool) || (type->is(Kind::Object) && value.isSmall()))
    return notation(bank.number(value.number(), type));
  const auto named = [&](Type of, const Value& item) {
    return of->isOrdered() ? bank.number(item.number(), of->plain)
                           : bank.variable(textOf(of, item, notation), of);
  };
  Exprs parts;
  if (const Expr lambda = value.lambda()) {
    for (std::size_t i = 0; i < lambda->free.size(); ++i)
      parts.push_back(named(lambda->free[i]->declared, value.items()[i]));
    return notation(Replacement(lambda->free, parts)(lambda));
  }
  const Types types = typesOfItems(declared, value);
  for (std::size_t i = 0; i < value.items().size(); ++i) {
    const Value& item = value.items()[i];
    if (type->is(Kind::Map))
      append(parts, Exprs{named(type->arguments[0], item.items()[0]),
                          named(type->arguments[1], item.items()[1])});
    if (i < types.size()) parts.push_back(named(types[i], item));
  }
  if (type->is(Kind::Data))
    return notation(construct(type, static_cast<std::size_t>(value.small()), parts));
  if (!type->is(Kind::Object))
    return notation(
        display(type->is(Kind::Array) ? bank.type(Kind::Seq, type->arguments) : type, parts));
  std::vector<std::string> fields;
  for (const Expr part : parts)
    fields.push_back(type->declaration->fields[fields.size()].name + " := " + notation(part));
  return fmt::format("{}{{{}}}", type->declaration->name.text, fmt::join(fields, ", "));
}

bool reachesTheHeap(Type type) {
  return type->isReference() || type->is(Kind::Data) ||
         std::ranges::any_of(type->arguments, reachesTheHeap);
}

class Tester {
 public:
  Tester(const Callable& member, Bank& bank, std::uint64_t seed)
      : member_(member),
        parameters_(member.parameters),
        inputs_(evaluator_, sourcesOf(member, bank), seed) {
    std::erase(parameters_, bank.heap);
    for (const Expr precondition : formulasOf(member.preconditions))
      append(conditions_, conjunctsOf(withPredicatesOpened(precondition)));
  }

  Trial test(const Program& program, int runs) {
    Trial trial;
    std::map<const Loop*, std::size_t> latest;
    const auto observe = [&](const Loop& loop, int turns) {
      Samples& samples = trial.samples[&loop];
      if (turns > kMostTurnsSampled || samples.size() >= kMostSamples) return;
      Sample& sample = samples.emplace_back();
      for (const Expr variable : loop.state) sample.values.push_back(evaluator_[variable]);
      if (turns > 0) sample.previous = latest[&loop];
      latest[&loop] = samples.size() - 1;
    };
    std::optional<Values> failing;
    for (int tries = 0;
         trial.passed < runs && tries < 3 * runs && evaluator_.spent < kStepsForARun * runs;
         ++tries) {
      const std::optional<Values> input = inputs_.next(parameters_, conditions_);
      const Run run = input ? runOn(*input, observe) : Run();
      trial.passed += run.results ? 1 : 0;
      if (run.failure && (!failing || !run.failure->ofAnInvariant)) failing = input;
      if (run.failure && !run.failure->ofAnInvariant) break;
    }
    if (failing) trial.counterexample = shrunk(*failing, program);
    return trial;
  }

 private:
  static Exprs sourcesOf(const Callable& member, Bank& bank) {
    Exprs sources = joined(joined({bank.truth(true)}, formulasOf(member.preconditions)),
                           formulasOf(member.postconditions));
    forEach(member.body.value_or(Statements()), [&](const Statement& statement) {
      append(sources, statement.values);
      if (statement.formula) sources.push_back(statement.formula);
      if (statement.loop && statement.loop->guard) sources.push_back(statement.loop->guard);
    });
    return sources;
  }

  /// It starts afresh, so a counterexample is one that was replayed.
  Run runOn(const Values& input, const Runner::Observer& observer = {}) {
    evaluator_.guessed = false;
    const auto holds = [&](Expr precondition) {
      return evaluator_.holds(precondition).value_or(false);
    };
    if (!inputs_.install(parameters_, input) ||
        !std::ranges::all_of(formulasOf(member_.preconditions), holds))
      return {};
    return Runner(member_, evaluator_, inputs_, observer).run();
  }

  std::optional<Counterexample> shrunk(Values input, const Program& program) {
    Run run = runOn(input);
    if (!run.failure) return std::nullopt;
    int left = kMostShrinks;
    for (std::size_t i = 0; i < input.size() && left > 0; ++i) {
      Values other = input;
      for (const Value& simpler : simplerThan(parameters_[i]->declared, input[i])) {
        other[i] = simpler;
        const Run again = --left > 0 ? runOn(other) : Run();
        if (!again.failure || again.failure->ofAnInvariant != run.failure.value().ofAnInvariant)
          continue;
        input = other;
        run = again;
        i = static_cast<std::size_t>(-1);
        break;
      }
    }
    Notation notation(program, member_.name, {});
    std::vector<std::string> texts;
    for (const Expr parameter : parameters_)
      texts.push_back(textOf(parameter->declared, input[texts.size()], notation));
    std::string call = member_.receiver ? texts[0] + "." : "";
    call += fmt::format("{}({})", member_.name.text,
                        fmt::join(texts.begin() + (member_.receiver ? 1 : 0), texts.end(), ", "));
    for (std::size_t i = 0; run.results && i < run.results->size(); ++i) {
      const Type type = member_.results[i]->declared;
      if (!reachesTheHeap(type))
        call += (i == 0 ? " returns " : ", ") + textOf(type, (*run.results)[i], notation);
    }
    return Counterexample{call, run.failure.value()};
  }

  const Callable& member_;
  Exprs parameters_;
  Exprs conditions_;
  Evaluator evaluator_;
  Inputs inputs_;
};

}  // namespace

Trial tryOut(Program& program, const Callable& member, int runs, std::uint64_t seed) {
  return Tester(member, program.bank, seed).test(program, runs);
}

}  // namespace cinch::dafny
