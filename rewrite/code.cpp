#include "rewrite/code.h"

namespace cinch {
namespace {

using Kind = Code::Kind;

Value immediateOf(Term term) {
  switch (term.op()) {
    case Op::True:
    case Op::False: return Value::truth(term.is(Op::True));
    case Op::Numeral:
      return abs(term.number()) <= Value::kLargestSmall ? Value::small(term.number().get_si())
                                                        : Value();
    case Op::Constructor:
      if (term.arity() != 0) return {};
      if (term.sort()->isPeano()) return Value::small(0);
      [[fallthrough]];
    case Op::Element: return Value::small(static_cast<std::int64_t>(term.symbol()->index));
    default: return {};
  }
}

Kind kindOf(Term term) {
  switch (term.op()) {
    case Op::Not: return Kind::Not;
    case Op::And: return Kind::And;
    case Op::Or: return Kind::Or;
    case Op::Ite: return Kind::Ite;
    case Op::Equal: return Kind::Equal;
    case Op::Add: return Kind::Add;
    case Op::Scale:
    case Op::Multiply: return Kind::Multiply;
    case Op::AtMost: return Kind::AtMost;
    case Op::Constructor: return term.sort()->isPeano() ? Kind::Successor : Kind::Construct;
    case Op::Selector: return term[0].sort()->isPeano() ? Kind::Predecessor : Kind::Field;
    case Op::Tester: return term[0].sort()->isPeano() ? Kind::TestPeano : Kind::Test;
    default: return Kind::Other;
  }
}

/// A short chain of selectors is quicker to repeat than to remember.
bool worthSharing(Term term) {
  return term.arity() > 0 && (term.hasCalls() || term.size() > 3);
}

}  // namespace

struct Compiler::Frame {
  Routine& routine;
  const Definition* source;
  TermMap<int> parents;
  TermMap<Code> ready;
};

std::unique_ptr<Routine> Compiler::compile(const Terms& parameters, Term body) {
  auto routine = std::make_unique<Routine>();
  compileInto(*routine, parameters, body, nullptr);
  return routine;
}

const Routine* Compiler::routineOf(const Symbol* symbol) {
  if (const auto found = compiled_.find(symbol); found != compiled_.end()) return found->second;
  const Definition* definition = definitions_.find(symbol);
  if (definition == nullptr && !symbol->body) return nullptr;
  Routine& routine = routines_.emplace_back();
  routine.number = static_cast<std::uint32_t>(routines_.size() - 1);
  routine.symbol = symbol;
  compiled_[symbol] = &routine;
  if (definition != nullptr) {
    compileInto(routine, definition->parameters, definition->body, definition);
  } else {
    Terms parameters = symbol->captured;
    append(parameters, symbol->bound);
    compileInto(routine, parameters, symbol->body, nullptr);
  }
  return &routine;
}

void Compiler::compileInto(Routine& routine, const Terms& parameters, Term body,
                           const Definition* source) {
  Frame frame{routine, source, {}, {}};
  for (const Term parameter : parameters) {
    Code& code = frame.ready[parameter];
    code.kind = Kind::Slot;
    code.index = routine.slots++;
  }
  routine.arity = routine.slots;
  visit(body, [&](Term term) {
    for (const Term argument : term.arguments()) ++frame.parents[argument];
    return true;
  });
  routine.body = compileShared(body, frame);
}

Code Compiler::compileShared(Term term, Frame& frame) {
  if (const auto found = frame.ready.find(term); found != frame.ready.end()) return found->second;
  Code code = compileTerm(term, frame);
  if (frame.parents[term] > 1 && worthSharing(term)) {
    Code shared;
    shared.kind = Kind::Shared;
    shared.index = frame.routine.slots++;
    shared.operands = frame.routine.storage.emplace_back(1, code);
    code = shared;
  }
  return frame.ready[term] = code;
}

Code Compiler::compileTerm(Term term, Frame& frame) {
  Code code;
  code.term = term;
  code.constant = immediateOf(term);
  if (!code.constant.isUnset()) {
    code.kind = Kind::Constant;
    return code;
  }
  std::vector<Code> operands;
  for (const Term argument : term.arguments()) operands.push_back(compileShared(argument, frame));
  code.operands = frame.routine.storage.emplace_back(std::move(operands));
  code.kind = kindOf(term);
  if (code.kind == Kind::Field && code.operands[0].kind == Kind::Slot) {
    code.kind = Kind::FieldOfSlot;
  }
  const Symbol* symbol = term.symbol();
  code.index = static_cast<std::uint32_t>(symbol->index);
  if (term.isAny(Op::Selector, Op::Tester)) {
    code.tag = static_cast<std::uint32_t>(symbol->owner->index);
    if (code.kind == Kind::TestPeano) code.tag = symbol->owner->domain.empty() ? 0 : 1;
  }
  if (term.is(Op::Function) && (frame.source == nullptr || !frame.source->leavesOpen(term))) {
    code.routine = routineOf(symbol);
    if (code.routine != nullptr) code.kind = Kind::Call;
  }
  return code;
}

}  // namespace cinch
