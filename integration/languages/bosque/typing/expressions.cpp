// Names, bindings and branches.
#include <boost/locale/encoding_utf.hpp>

#include <algorithm>

#include "integration/languages/bosque/typing/elaborator.h"

namespace cinch::bosque {

Expression Elaborator::infer(const Syntax& syntax, Hint hint) {
  switch (syntax.form) {
    case Form::Number: return number(syntax);
    case Form::String:
      return constant(
          {primitive(Basic::String), boost::locale::conv::utf_to_utf<char32_t>(syntax.text)});
    case Form::Name: return name(syntax, hint);
    case Form::Error:
      return failure(syntax.offset, Place::Kind::Error,
                     "this error is reached" + (syntax.parts.empty() ? "" : ": " + syntax[0].text));
    case Form::Unary: return unary(syntax, hint);
    case Form::Binary: return binary(syntax, hint);
    case Form::IsType: return isType(data(syntax[0]), names_.resolve(syntax[1]));
    case Form::As: {
      const Type type = names_.resolve(syntax[1]);
      Expression value = data(syntax[0], {type});
      if (!widens(value.type, type)) value = unnarrowed(std::move(value));
      if (widens(value.type, type) || !widens(type, value.type) || !value.type->is(Kind::Union)) {
        return coerce(std::move(value), type, syntax[0].offset);
      }
      return downcast(std::move(value), type, syntax.offset, "the value is no " + nameOf(type));
    }
    case Form::If: return conditional(syntax, hint);
    case Form::Let: return let(syntax, hint);
    case Form::Switch: return cases(syntax, hint);
    case Form::Lambda: return closure(syntax, parametersOf(syntax), {});
    case Form::Tuple:
    case Form::Record: return structure(syntax, hint);
    case Form::Construct:
      return construct(syntax, names_.resolve(syntax[0]), std::span(syntax.parts).subspan(1));
    case Form::Static: return staticCall(syntax);
    case Form::Call: return call(syntax, hint);
    case Form::Method:
      return method(syntax, operand(syntax[0]), syntax[1], std::span(syntax.parts).subspan(2),
                    hint);
    case Form::Member: return member(syntax);
    case Form::Project: return project(syntax);
    case Form::Update: return update(syntax);
    default: refuse(syntax.offset, "expected an expression");
  }
}

Expression Elaborator::name(const Syntax& syntax, Hint hint) {
  const std::string& text = syntax.text;
  const Scope::Binding* binding = frame_.scope.find(text);
  if (binding != nullptr && binding->lambda == nullptr) return narrowed(binding->meaning);
  if (text == "true" || text == "false") return truth(text == "true");
  if (text == "none") return constant({primitive(Basic::None), {}});
  const auto found = declared_.find(text);
  if (found != declared_.end() && found->second.syntax->constant && binding == nullptr) {
    const Function& function = *found->second.function;
    if (!found->second.begun) define(found->second);
    if (function.body.type == nullptr) refuse(syntax.offset, "'{}' is defined by itself", text);
    const bool literal =
        function.body.is(Operation::Constant) && !found->second.syntax->result.present();
    return literal ? function.body : invoke(function, {}, syntax.offset);
  }
  if (const Type type = names_.find(text, syntax.offset);
      type != nullptr && type->is(Kind::Entity) && !isFunction(syntax)) {
    return construct(syntax, type, {});
  }
  if (isFunction(syntax)) return closure(syntax, parametersOf(syntax), {});
  if (text == "empty" || text == "nil") {
    if (hint.type != nullptr && hint.type->is(Kind::List)) return {Operation::Construct, hint.type};
    refuse(syntax.offset,
           "'{}' is not defined here; write an empty list with its type, as in List<Int>@{{}}",
           text);
  }
  if (text == "return")
    refuse(syntax.offset,
           "BosqueIR has no 'return': a body is one expression, and that is its result");
  if (text == "$return") refuse(syntax.offset, "$return has a value only in an ensures");
  refuse(syntax.offset, "'{}' is not defined", text);
}

Expression Elaborator::branch(const Syntax& syntax, Hint hint,
                              const std::optional<Narrowings>& known) {
  const Scope::Block block(frame_.scope);
  frame_.scope.narrow(known);
  return hint.firm ? check(syntax, hint.type) : data(syntax, hint);
}

Expression Elaborator::conditional(const Syntax& syntax, Hint hint) {
  Expression condition = check(syntax[0], primitive(Basic::Bool));
  const Outcomes outcomes = outcomesOf(condition, types_);
  Expression positive = branch(syntax[1], hint, outcomes.whenTrue);
  Expression negative = branch(syntax[2], hint, outcomes.whenFalse);
  // A negative literal takes the type of the other branch, as any other does.
  if (positive.is(Operation::Constant) && positive.type->isInteger() &&
      negative.type->isFractional()) {
    positive = coerce(std::move(positive), negative.type, syntax[1].offset);
  } else if (negative.is(Operation::Constant) && negative.type->isInteger() &&
             positive.type->isFractional()) {
    negative = coerce(std::move(negative), positive.type, syntax[2].offset);
  }
  return choice(std::move(condition), std::move(positive), std::move(negative));
}

Expression Elaborator::let(const Syntax& syntax, Hint hint) {
  const Scope::Block block(frame_.scope);
  Temporaries temporaries(frame_.slots);
  const Syntax& bound = syntax[0];
  if (!bound.is(Form::Typed)) {
    destructure(bound, temporaries.add(operand(syntax[1])));
  } else if (bound[0].present()) {
    Expression value = check(syntax[1], names_.resolveParameter(bound[0]));
    // It has the type that it was given, and is a literal no more.
    const Type type = value.type;
    if (value.is(Operation::Constant)) value = apply(Operation::Convert, type, std::move(value));
    frame_.scope.bind({bound.text, temporaries.add(std::move(value))});
  } else if (syntax[1].is(Form::Lambda) &&
             parametersOf(syntax[1]).size() + 2 < syntax[1].parts.size()) {
    frame_.scope.bind({bound.text, {}, &syntax[1]});
  } else {
    frame_.scope.bind({bound.text, temporaries.add(infer(syntax[1]))});
  }
  return temporaries.around(branch(syntax[2], hint, {}));
}

}  // namespace cinch::bosque
