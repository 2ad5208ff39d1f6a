#include "integration/languages/bosque/typing/typing.h"

#include <algorithm>

#include "integration/languages/bosque/typing/elaborator.h"

namespace cinch::bosque {

TypedProgram::TypedProgram(ProgramSyntax syntax)
    : syntax_(std::move(syntax)), elaborator_(std::make_unique<Elaborator>(syntax_, program_)) {
  const std::vector<const Function*> declared = elaborator_->defineAll();
  const std::vector<const Function*> uncalled = link(program_, declared);
  const bool marked = std::ranges::any_of(syntax_.functions, &FunctionSyntax::entryPoint);
  for (std::size_t i = 0; i < declared.size(); ++i) {
    const FunctionSyntax& function = syntax_.functions[i];
    if (marked ? function.entryPoint
               : !function.constant && std::ranges::count(uncalled, declared[i]) > 0) {
      program_.entryPoints.push_back(declared[i]);
    }
  }
  if (program_.entryPoints.empty()) throw InputError("it has no function to start from");
}

TypedProgram::~TypedProgram() = default;

Input TypedProgram::inputOf(const InvocationSyntax& invocation, const Limits& limits) {
  Input input{&elaborator_->calleeOf(invocation.call)};
  // The invariant of an argument may look at a havoc.
  const auto valueOf = [&](const Function& function) {
    const Execution execution = execute(program_, {&function, {}, input.choices}, limits);
    if (execution.end == Execution::End::Returned) return execution.result;
    throw InputError("an argument has no value: " +
                         (execution.place == nullptr ? execution.reason : execution.place->failure),
                     invocation.call.offset);
  };
  for (const Syntax& choice : invocation.choices) {
    const Expression& havoc = elaborator_->closed(choice[0], nullptr).body;
    if (!havoc.is(Operation::Havoc)) {
      throw InputError("expected a havoc, such as List<Int>::havoc(0)", choice[0].offset);
    }
    input.choices.push_back({havoc.type,
                             0,
                             {valueOf(elaborator_->closed(choice[0][1], havoc[0].type))},
                             valueOf(elaborator_->closed(choice[1], havoc.type))});
  }
  for (std::size_t i = 0; i < invocation.call.parts.size(); ++i) {
    input.arguments.push_back(
        valueOf(elaborator_->closed(invocation.call[i], input.entry->parameters[i].type)));
  }
  return input;
}

}  // namespace cinch::bosque
