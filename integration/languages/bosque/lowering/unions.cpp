// The part of `Lowering` that puts values into unions, tests them, and takes them out.
#include <algorithm>
#include <set>

#include "integration/languages/bosque/lowering/lowering.h"
#include "integration/languages/bosque/typing/widening.h"

namespace cinch::bosque {

using verifier::bindingOf;
using verifier::listOf;
using verifier::Pattern;

Pattern Lowering::patternFor(Type type, Type member, Pattern inner) const {
  const std::optional<std::size_t> tag = representation.tagOf(type, member);
  if (!tag) return inner;
  return {Pattern::Form::Construct,
          member->is(Kind::None) ? std::vector<Pattern>() : listOf(std::move(inner)), *tag};
}

Pattern Lowering::patternOf(Type member, std::vector<Pattern> fields) const {
  if (!member->hasFields()) return {};
  fields.resize(member->parts.size());
  return {Pattern::Form::Construct, std::move(fields), representation.constructorOf(member)};
}

Lowering::Core Lowering::injected(Core value, Type member, Type type) {
  const std::optional<std::size_t> tag = representation.tagOf(type, member);
  if (!tag)
    return value.type == typeOf(type) ? std::move(value)
                                      : Core{Op::Recast, typeOf(type), listOf(std::move(value))};
  Core tagged{.operation = Op::Construct, .type = typeOf(type), .constructor = *tag};
  if (member->is(Kind::None)) return let(++variables_, std::move(value), std::move(tagged));
  tagged.operands.push_back(std::move(value));
  return tagged;
}

/// As a value of `type`, where no run gets past `value`.
Lowering::Core Lowering::never(Core value, Type type) {
  if (!value.is(Op::Fail)) return let(++variables_, std::move(value), {Op::Halt, typeOf(type)});
  value.type = typeOf(type);
  return value;
}

Lowering::Core Lowering::converted(Core value, Type from, Type to) {
  if (from == to) return value;
  std::vector<Type> members = membersOf(from);
  std::erase_if(members, [&](Type member) { return memberFor(member, to) == nullptr; });
  if (members.empty()) return never(std::move(value), to);
  const auto into = [&](Core own, Type member) {
    const Type target = memberFor(member, to);
    return injected(convertedMember(std::move(own), member, target), target, to);
  };
  const Op cast = widens(from, to) ? Op::Recast : Op::Narrow;
  if (representation.agree(from, to)) return {cast, typeOf(to), listOf(std::move(value))};
  if (representation.tagOf(from, members[0])) {
    value = {Op::Match, typeOf(to), listOf(std::move(value))};
    std::set<std::optional<std::size_t>> tags;
    for (const Type member : members) {
      // The entities of one family go the same way.
      if (!tags.insert(representation.tagOf(from, member)).second) continue;
      const Core own = member->is(Kind::None) ? none() : fresh(member);
      value.cases.push_back({patternFor(from, member, bindingOf(own.variable.index)), std::nullopt,
                             into(own, member)});
    }
  } else {
    value = into(std::move(value), members[0]);
  }
  return cast == Op::Recast ? std::move(value) : Core{cast, typeOf(to), listOf(std::move(value))};
}

Lowering::Core Lowering::convertedMember(Core value, Type from, Type to) {
  if (representation.agree(from, to)) return converted(std::move(value), from, to);
  if (from->isNumber()) return {Op::Convert, typeOf(to), listOf(std::move(value))};
  if (from->hasFields()) {
    Core whole{Op::Construct, typeOf(to)};
    std::vector<Pattern> fields;
    for (std::size_t i = 0; i < from->parts.size(); ++i) {
      const Core part = fresh(from->parts[i]);
      fields.push_back(bindingOf(part.variable.index));
      whole.operands.push_back(converted(part, from->parts[i], to->parts[i]));
    }
    return {.operation = Op::Match,
            .type = typeOf(to),
            .operands = listOf(std::move(value)),
            .cases = listOf(verifier::Case{patternOf(from, std::move(fields)), std::nullopt,
                                           std::move(whole)})};
  }
  if (!conversions_.contains({from, to})) {
    const Core element = fresh(from->element());
    verifier::Function& turn =
        declare("convert", {{"x", element.type, element.variable.index}}, typeOf(to->element()));
    turn.body = converted(element, from->element(), to->element());
    conversions_[{from, to}] = &turn;
  }
  return {Op::Map, typeOf(to), listOf(std::move(value), call(*conversions_.at({from, to}), {}))};
}

Lowering::Core Lowering::isType(Core value, Type type, Type tested) {
  std::optional<Pattern> any;
  bool always = true;
  for (const Type member : membersOf(type)) {
    always = always && hasMember(tested, member);
    if (!hasMember(tested, member)) continue;
    Pattern own = patternFor(type, member, patternOf(member));
    any = any ? Pattern{Pattern::Form::Either, listOf(std::move(*any), std::move(own))}
              : std::move(own);
  }
  if (always || !any) return let(++variables_, std::move(value), truth(always));
  return {
      .operation = Op::Match,
      .type = truth(true).type,
      .operands = listOf(std::move(value)),
      .cases = {{std::move(*any), std::nullopt, truth(true)}, {{}, std::nullopt, truth(false)}}};
}

Lowering::Core Lowering::field(Core owner, Type type, const std::string& label, Type result) {
  if (type->isNever()) return never(std::move(owner), result);
  Core match{Op::Match, typeOf(result), listOf(std::move(owner))};
  for (const Type member : membersOf(type)) {
    const std::size_t position = member->positionOf(label).value_or(0);
    const Core own = fresh(member->parts[position]);
    std::vector<Pattern> fields(position);
    fields.push_back(bindingOf(own.variable.index));
    match.cases.push_back({patternFor(type, member, patternOf(member, std::move(fields))),
                           std::nullopt, converted(own, member->parts[position], result)});
  }
  return match;
}

}  // namespace cinch::bosque
