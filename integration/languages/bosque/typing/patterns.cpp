// Switches and their patterns.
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

bool mentions(const Syntax& syntax, const std::function<bool(const Syntax&)>& test) {
  return test(syntax) || std::ranges::any_of(syntax.parts, [&](const Syntax& part) {
           return mentions(part, test);
         });
}

bool isEmptyWord(const Syntax& syntax) {
  return syntax.is(Form::Name) && syntax.text == "empty";
}

}  // namespace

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
      frame_.emptyIsPattern = hasListPatterns(syntax, arm);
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

void Elaborator::destructure(const Syntax& pattern, const Expression& subject) {
  frame_.emptyIsPattern = false;
  if (!alwaysHolds(match(pattern, subject)))
    refuse(pattern.offset, "this pattern may not match; use a switch");
}

bool Elaborator::isCons(const Syntax& pattern) {
  return pattern.is(Form::Construct) && pattern.text == "cons" &&
         (frame_.library || names_.find(pattern.text, pattern.offset) == nullptr);
}

/// `empty` is a good name for a variable too. It stays one unless that would make no sense.
bool Elaborator::hasListPatterns(const Syntax& cases, const Syntax& arm) {
  const auto hasCons = [&](const Syntax& other) {
    return mentions(other[0], [&](const Syntax& part) { return isCons(part); });
  };
  return std::ranges::any_of(std::span(cases.parts).subspan(1), hasCons) ||
         (isEmptyWord(arm[0]) && !arm[1].present() && &arm != &cases.parts.back() &&
          !mentions(arm[2], isEmptyWord));
}

/// The head and the tail get their slots in the test, and keep them for the case.
Expression Elaborator::matchCons(const Syntax& pattern, const Expression& list) {
  if (!list.type->is(Kind::List))
    refuse(pattern.offset, "this pattern does not fit {}", nameOf(list.type));
  if (pattern.parts.size() != 3)
    refuse(pattern.offset, "cons has two fields: the head and the tail");
  Temporaries temporaries(frame_.slots);
  const Expression head =
      temporaries.add(apply(Operation::Get, list.type->element(), list, integer(0)));
  const Expression tail =
      temporaries.add(apply(Operation::Slice, list.type, list, integer(1), sizeOf(list)));
  Expression test = match(pattern[1], head);
  test = both(std::move(test), match(pattern[2], tail));
  return choice(isEmpty(list), truth(false), temporaries.around(std::move(test)));
}

/// Returns the test, and binds the names of the pattern. `subject` is a path or a constant.
Expression Elaborator::match(const Syntax& pattern, const Expression& subject) {
  if (pattern.is(Form::Name)) return matchName(pattern, subject);
  if (isCons(pattern)) return matchCons(pattern, subject);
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
  if (const Type type = frame_.library ? nullptr : names_.find(text, pattern.offset))
    return isType(subject, type);
  const auto found = frame_.library ? declared_.end() : declared_.find(text);
  if (text == "true" || text == "false" || text == "none" ||
      (found != declared_.end() && found->second.syntax->constant)) {
    return equality(subject, name(pattern), pattern.offset);
  }
  if (isEmptyWord(pattern) && frame_.emptyIsPattern && subject.type->is(Kind::List))
    return isEmpty(subject);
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
