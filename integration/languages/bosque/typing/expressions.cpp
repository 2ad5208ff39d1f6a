// Names, bindings, branches and patterns.
#include <boost/locale/encoding_utf.hpp>

#include <algorithm>
#include <cctype>

#include "integration/languages/bosque/typing/elaborator.h"

namespace cinch::bosque {
namespace {

bool isTrue(const Expression& condition) {
  return condition.is(Operation::Constant) && condition.constant.truth();
}

/// Whether a test of a pattern holds by the types alone.
bool alwaysHolds(const Expression& test) {
  if (!test.is(Operation::IsType)) return isTrue(test);
  return (test[0].is(Operation::Constant) || !pathOf(test[0]).empty()) &&
         std::ranges::all_of(membersOf(test[0].type),
                             [&](Type member) { return hasMember(test.tested, member); });
}

}  // namespace

Expression Elaborator::infer(const Syntax& syntax, Hint hint) {
  switch (syntax.form) {
    case Form::Number: return number(syntax);
    case Form::String:
      return constant(
          {primitive(Basic::String), boost::locale::conv::utf_to_utf<char32_t>(syntax.text)});
    case Form::Name: return name(syntax);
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

Expression Elaborator::name(const Syntax& syntax) {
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
    if (!alwaysHolds(match(bound, temporaries.add(operand(syntax[1]))))) {
      refuse(bound.offset, "this pattern may not match; use a switch");
    }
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

Expression Elaborator::cases(const Syntax& syntax, Hint hint) {
  const Scope::Block block(frame_.scope);
  Temporaries temporaries(frame_.slots);
  Expression value = data(syntax[0]);
  const Type plain = isSearchResult(value.type) ? value.type : withoutLiterals(value.type);
  const Expression subject = temporaries.add(convert(std::move(value), plain));
  std::vector<std::pair<Expression, Expression>> arms;
  std::optional<Expression> result;
  for (const Syntax& arm : std::span(syntax.parts).subspan(1)) {
    Outcomes outcomes;
    {
      const Scope::Block inner(frame_.scope);
      Expression test = match(arm[0], narrowed(subject));
      if (arm[1].present()) test = both(std::move(test), check(arm[1], primitive(Basic::Bool)));
      outcomes = outcomesOf(test, types_);
      Expression body = branch(arm[2], hint, outcomes.whenTrue);
      if (!result && alwaysHolds(test)) {
        result = std::move(body);
      } else if (!result) {
        arms.emplace_back(std::move(test), std::move(body));
      }
    }
    frame_.scope.narrow(outcomes.whenFalse);
  }
  if (!result) result = failure(syntax.offset, Place::Kind::Switch, "no case matches");
  for (; !arms.empty(); arms.pop_back()) {
    result =
        choice(std::move(arms.back().first), std::move(arms.back().second), std::move(*result));
  }
  return temporaries.around(std::move(*result));
}

Expression Elaborator::both(Expression first, Expression second) {
  if (alwaysHolds(first)) return second;
  if (isTrue(second)) return first;
  return choice(std::move(first), std::move(second), truth(false));
}

/// Returns the test, and binds the names of the pattern. `subject` is a path or a constant.
Expression Elaborator::match(const Syntax& pattern, const Expression& subject) {
  if (pattern.is(Form::Name)) return matchName(pattern, subject);
  if (pattern.is(Form::Typed)) {
    const Type type = names_.resolve(pattern[0]);
    std::vector<Type> members = membersOf(type);
    const Expression whole = unnarrowed(subject);
    std::erase_if(members, [&](Type member) { return !hasMember(whole.type, member); });
    if (members.empty()) {
      refuse(pattern.offset, "{} is never {}", nameOf(subject.type), nameOf(type));
    }
    frame_.scope.bind({pattern.text, convert(whole, types_.unionOf(members))});
    return isType(subject, type);
  }
  if (pattern.is(Form::Tuple) || pattern.is(Form::Record) || pattern.is(Form::Construct)) {
    return matchFields(pattern, subject);
  }
  return equality(subject, data(pattern, {subject.type}), pattern.offset);
}

Expression Elaborator::matchName(const Syntax& pattern, const Expression& subject) {
  const std::string& text = pattern.text;
  if (const Type type = names_.find(text, pattern.offset)) return isType(subject, type);
  const auto found = declared_.find(text);
  if (text == "true" || text == "false" || text == "none" ||
      (found != declared_.end() && found->second.syntax->constant)) {
    return equality(subject, name(pattern), pattern.offset);
  }
  // A misspelt entity would otherwise match everything.
  if (std::isupper(static_cast<unsigned char>(text.front())) != 0) {
    refuse(pattern.offset, "there is no type named '{}'", text);
  }
  if (text != "_") frame_.scope.bind({text, subject});
  return truth(true);
}

Expression Elaborator::matchFields(const Syntax& pattern, const Expression& subject) {
  const bool entity = pattern.is(Form::Construct);
  const Arguments parts = std::span(pattern.parts).subspan(entity ? 1 : 0);
  std::vector<Type> members = membersOf(entity ? names_.resolve(pattern[0]) : subject.type);
  std::erase_if(members, [&](Type member) {
    if (entity) return !member->is(Kind::Entity);
    if (pattern.is(Form::Tuple)) {
      return !member->is(Kind::Tuple) || member->parts.size() != parts.size();
    }
    return !member->is(Kind::Record) || std::ranges::any_of(parts, [&](const Syntax& part) {
      return !member->positionOf(part.label);
    });
  });
  const Type type = types_.unionOf(members);
  if (members.empty() || (entity && members.size() > 1)) {
    refuse(pattern.offset, "this pattern does not fit {}", nameOf(subject.type));
  }
  const std::vector<std::string>& labels = members.front()->labels;
  const bool positional =
      std::ranges::all_of(parts, [](const Syntax& part) { return part.label.empty(); });
  if (positional && !parts.empty() && parts.size() != labels.size()) {
    refuse(pattern.offset, "{} has {} fields, but the pattern has {}", nameOf(type), labels.size(),
           parts.size());
  }
  // A case that cannot match is still checked, on a value that it never gets.
  const bool possible =
      std::ranges::any_of(members, [&](Type member) { return hasMember(subject.type, member); });
  const Expression owner =
      possible ? convert(subject, type)
               : convert(apply(Operation::Convert, types_.unionOf({}), subject), type);
  Expression test = isType(subject, type);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!positional && parts[i].label.empty()) {
      refuse(parts[i].offset, "name all the fields or none");
    }
    const Expression part = field(owner, positional ? labels[i] : parts[i].label, parts[i].offset);
    test = both(std::move(test), match(parts[i], part));
  }
  return test;
}

}  // namespace cinch::bosque
