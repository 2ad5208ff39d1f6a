// The interpreter is what the language means. These hold all else against it.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "integration/languages/bosque/notation.h"
#include "integration/languages/bosque/syntax/parser.h"
#include "integration/languages/bosque/typing/typing.h"
#include "integration/verifier/engines/conditions/proofs.h"
#include "integration/verifier/engines/conditions/subgoals.h"
#include "integration/verifier/engines/conditions/unroller.h"
#include "integration/verifier/engines/procedures/evaluator.h"
#include "integration/verifier/run/generator.h"
#include "tests/support/bosque_programs.h"
#include "tests/support/programs.h"
#include "tests/support/subjects.h"

namespace cinch::verifier::conditions {
namespace {

constexpr std::size_t kDepth = 1000;
constexpr Limits kLimits{.steps = 3000, .depth = kDepth};

struct Run {
  Input input;
  Execution execution;
};

/// A program in BosqueIR with its exact encoding.
struct Encoded {
  explicit Encoded(std::string own)
      : text(std::move(own)),
        typed(bosque::parseProgram(text, kDepth)),
        lowering(typed.program()),
        encoding(context, program, *program.start, Fractions::Exact) {}

  const Procedure& first(Procedure::Role role) const {
    return *std::ranges::find(encoding.procedures, role, &Procedure::role);
  }

  std::string text;
  bosque::TypedProgram typed;
  bosque::Lowering lowering;
  const Program& program = lowering.core;
  z3::context context;
  Encoding encoding;
};

/// A random one, and some of its executions.
struct Sample : Encoded {
  explicit Sample(bool withFractions, std::size_t inputs)
      : Encoded(logged(bosque::randomProgram(withFractions))), sites(encoding) {
    Generator generator(program, pick(1000));
    for (std::size_t i = 0; i < inputs; ++i) {
      Input input{0, generator.argumentsFor(program.entries[0].inputs, 10 + i).value()};
      Surroundings surroundings = generator.surroundings();
      surroundings.shown = SIZE_MAX;
      const Execution execution = execute(program, input, kLimits, surroundings);
      input.choices = execution.choices;
      if (execution.end != Execution::End::Abandoned) runs.push_back({input, execution});
    }
  }

  static std::string logged(const std::string& text) {
    RC_LOG() << text;
    return text;
  }

  const Procedure& entry() const { return first(Procedure::Role::Entry); }
  std::string textOf(const Input& input) const { return notationOf(input, lowering); }

  Exprs termsOf(const std::vector<Datum>& values) {
    Exprs terms;
    for (const Datum& value : values) terms.push_back(encoding.sorts.constant(value));
    return terms;
  }

  z3::model modelOf(const Input& input) {
    z3::model model(context);
    if (input.choices.empty()) return model;
    const Choice& any = input.choices.front();
    z3::func_decl chooser =
        encoding.chosen(any.source, termsOf(any.arguments), any.result.type).decl();
    z3::expr otherwise = encoding.lists.nil(chooser.range());
    z3::func_interp table = model.add_func_interp(chooser, otherwise);
    for (const Choice& choice : input.choices) {
      z3::expr result = encoding.sorts.constant(choice.result);
      table.add_entry(vectorOf(context, termsOf(choice.arguments)), result);
    }
    return model;
  }

  CallSites sites;
  std::vector<Run> runs;
};

/// Takes the steps of a procedure on values, as the interpreter takes those of its function.
class Walk {
 public:
  Walk(const Encoding& encoding, const z3::model& model) : encoding_(encoding), model_(model) {}

  z3::expr valueOf(const z3::expr& term) const {
    const std::optional<z3::expr> value = evaluate(term, model_, encoding_.definitions);
    RC_PRE(value.has_value());
    return *value;
  }

  Execution through(const Procedure& procedure, Exprs arguments) const {
    for (z3::expr& argument : arguments) argument = valueOf(argument);
    for (const Step& step : procedure.at(arguments).steps) {
      if (step.is(Step::Kind::Visit) || step.is(Step::Kind::Each) ||
          valueOf(step.guard).is_false()) {
        continue;
      }
      Execution inner =
          step.callee == nullptr ? Execution() : through(*step.callee, step.arguments);
      if (inner.end != Execution::End::Returned && step.is(Step::Kind::Call)) return inner;
      if (inner.end == Execution::End::Returned && valueOf(step.formula).is_true()) continue;
      if (step.is(Step::Kind::Check)) return {.end = Execution::End::Failed, .place = step.place};
      if (step.is(Step::Kind::Restrict) || step.is(Step::Kind::Screen)) {
        return {.end = Execution::End::Rejected};
      }
      // What a proof may take for granted is true, but for where two lists differ, which is left
      // open.
      RC_ASSERT(step.formula.to_string().find("List.difference") != std::string::npos);
    }
    return {};
  }

 private:
  const Encoding& encoding_;
  const z3::model& model_;
};

RC_GTEST_PROP(BosqueAgreement, TheEncodingEndsAsTheInterpreterDoes, ()) {
  Sample sample(pick(3) == 0, 6);
  for (const auto& [input, execution] : sample.runs) {
    RC_LOG() << sample.textOf(input) << "\n";
    const z3::model model = sample.modelOf(input);
    const Walk walk(sample.encoding, model);
    const Execution encoded = walk.through(sample.entry(), sample.termsOf(input.arguments));
    RC_ASSERT(static_cast<int>(encoded.end) == static_cast<int>(execution.end));
    RC_ASSERT(encoded.place == execution.place);
    if (execution.end != Execution::End::Returned) continue;
    const z3::expr result = sample.entry().resultAt(sample.termsOf(input.arguments));
    RC_ASSERT(walk.valueOf(result == sample.encoding.sorts.constant(execution.result)).is_true());
  }
}

RC_GTEST_PROP(BosqueAgreement, AnInputReadsBackAsItIsWritten, ()) {
  Sample sample(true, 4);
  for (const auto& [input, execution] : sample.runs) {
    if (execution.end == Execution::End::Rejected) continue;
    RC_LOG() << sample.textOf(input) << "\n";
    const CallResult again = subjectOf(Source("", sample.text), {kDepth})
                                 ->run(Source("", sample.textOf(input)), {.depth = kDepth}, {});
    RC_ASSERT(static_cast<int>(again.end) == static_cast<int>(execution.end));
    if (execution.place != nullptr) {
      RC_ASSERT(again.place.offset == execution.place->offset);
    } else {
      RC_ASSERT(again.text == notationOf(execution.result,
                                         sample.typed.program().entryPoints[0]->result,
                                         sample.lowering));
    }
  }
}

Budget briefly() {
  return {0, 100000, Clock::time_point::max()};
}

RC_GTEST_PROP(BosqueAgreement, TheLawsOfListsAllowEachExecution, ()) {
  Sample sample(false, 2);
  for (const auto& [input, execution] : sample.runs) {
    if (execution.end != Execution::End::Returned) continue;
    RC_LOG() << sample.textOf(input) << "\n";
    const Budget budget = briefly();
    Query query(sample.encoding, budget, Arithmetic::Simplex);
    const Instance instance = query.enter(sample.entry(), sample.termsOf(input.arguments));
    query.pass(instance.steps);
    query.unfold(3);
    const z3::expr wrong = instance.result != sample.encoding.sorts.constant(execution.result);
    RC_ASSERT_FALSE(query.proves(wrong) || query.proves(wrong, true));
  }
}

RC_GTEST_PROP(BosqueAgreement, NoPlaceIsProvedAtWhichAnExecutionFails, ()) {
  Sample sample(false, 60);
  const CheckOptions options{.maxDepth = kDepth, .seeksWitnesses = false};
  const Observer observer;
  Ledger ledger(options, findingsFor(sample.program.places), observer);
  Witnesses ignored(sample.program, {}, ledger);
  Proofs proofs(sample.encoding, sample.sites, ignored, {});
  // The place that is hardest to come to is the likeliest to be proved by mistake.
  std::map<std::size_t, std::vector<const Run*>> failures;
  for (const Run& run : sample.runs) {
    if (run.execution.place != nullptr) failures[run.execution.place->offset].push_back(&run);
  }
  if (failures.empty()) return;
  const Run& run = *std::ranges::min_element(failures, {}, [](const auto& entry) {
                      return entry.second.size();
                    })->second.front();
  RC_LOG() << sample.textOf(run.input) << " fails at " << run.execution.place->offset << "\n";
  Finding finding{run.execution.place};
  for (const auto method : {&Proofs::sweep, &Proofs::deduce, &Proofs::infer, &Proofs::induct}) {
    RC_ASSERT_FALSE((proofs.*method)(finding, briefly()));
  }
  Unroller unroller(sample.encoding, sample.entry(), finding.place,
                    sample.sites.reaching(finding.place));
  unroller.search(briefly(), [&](const z3::model& model) {
    Decoder decoder(sample.encoding, model);
    const Input input = decoder.inputOf(sample.entry()).value();
    RC_LOG() << sample.textOf(input) << " is from the model\n" << model << "\n";
    const Execution again = execute(sample.program, input, kLimits, decoder.surroundings());
    RC_ASSERT(again.end == Execution::End::Abandoned || again.place == finding.place);
    return true;
  });
  RC_ASSERT_FALSE(unroller.complete());
}

TEST(BosqueInputs, MostMeetAnInvariantThatChanceWouldSeldomMeet) {
  const Encoded bags(R"(
    entity Bag {
      field items: List<BigInt>; field count: Nat; field total: BigInt;
      invariant count == items.size() && total == items.sum();
      invariant items.isSorted() && items.isUnique();
    }
    function f(bag: Bag): Nat { bag.count })");
  Generator generator(bags.program, 1);
  int telling = 0;
  for (int i = 0; i < 100; ++i) {
    const Input input{0, generator.argumentsFor(bags.program.entries[0].inputs, 100 + i).value()};
    const Execution run = execute(bags.program, input, {100000, kDepth}, {.shown = 1});
    telling += run.end == Execution::End::Returned && run.result.number >= 2 ? 1 : 0;
  }
  EXPECT_GE(telling, 40);
}

TEST(BosqueSubgoals, AreWrittenAsAProgramWouldAndCutShort) {
  Encoded encoded("function f(l: List<BigInt>, n: BigInt): Bool { l.allOf(fn(x) => x > n) }");
  z3::context& context = encoded.context;
  Encoding& encoding = encoded.encoding;
  const z3::expr all = encoded.first(Procedure::Role::Function).body.value;
  z3::expr huge = context.int_const("n");
  for (int i = 0; i < 60; ++i) huge = huge * huge;
  const StuckAt stuck = accountOf(z3::implies(all, huge > 0), encoding.lists);
  EXPECT_EQ(stuck.given, std::vector<std::string>{"l.allOf(fn(it) => n < it)"});
  EXPECT_LT(stuck.goal.size(), 200U);
}

TEST(BosqueLists, ARangeIsTheSameFromEitherEnd) {
  Encoded encoded("function f(a: BigInt, b: BigInt): List<BigInt> { List<BigInt>::range(a, b) }");
  z3::context& context = encoded.context;
  Encoding& encoding = encoded.encoding;
  const Procedure& entry = encoded.first(Procedure::Role::Function);
  const z3::expr range = encoding.lists.call(ListFunction::Range, entry.body.value.get_sort(),
                                             {context.int_const("from"), context.int_const("to")});
  const z3::expr fromItsEnd = encoding.lists.rangeFromItsEnd(range);
  Tactic tactic(context);
  tactic.settings().timeout = std::chrono::minutes(1);
  for (const z3::expr& call : {range, fromItsEnd.arg(2)}) {
    const Definition* definition = encoding.definitions.find(call);
    ASSERT_NE(definition, nullptr);
    tactic.define(definition->head, definition->body);
  }
  EXPECT_EQ(tactic.prove(range == fromItsEnd).status, Status::Proved);
}

TEST(Decoding, AValueThatAModelPutsInsideItselfIsCutShort) {
  Encoded encoded("entity Rose { field children: List<Rose>; } function f(t: Rose): Int { 0 }");
  z3::context& context = encoded.context;
  Encoding& encoding = encoded.encoding;
  const Procedure& entry = encoded.first(Procedure::Role::Entry);
  const z3::model model(context);
  const z3::expr tree = model.eval(entry.parameters.front(), true);
  Decoder decoder(encoding, model, [&](const z3::expr& /*list*/) { return Exprs{tree, tree}; });
  const Datum decoded = decoder.decode(tree, encoded.program.entries[0].inputs[0].type).value();
  const std::vector<Datum>& children = decoded.parts[0].parts;
  ASSERT_EQ(children.size(), 2U);
  EXPECT_TRUE(children.back().parts[0].parts.empty());
}

}  // namespace
}  // namespace cinch::verifier::conditions
