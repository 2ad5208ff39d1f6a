#include "integration/verifier/checking/generator.h"

#include <algorithm>
#include <set>

#include "integration/verifier/checking/repair.h"

namespace cinch::verifier {
namespace {

constexpr std::size_t kLongestRandomList = 5000;
constexpr int kTriesAtAnInvariant = 5;

}  // namespace

Generator::Generator(const Program& program, std::uint64_t seed)
    : program_(program), random_(seed) {
  std::set<mpz_class> integers{0};
  std::set<mpq_class> fractions{0};
  std::set<std::u32string> strings;
  for (const Function& function : program.functions) {
    visit(function.body, [&](const Expression& expression) {
      if (!expression.is(Operation::Constant)) return;
      const Value& value = expression.constant;
      if (value.type->isInteger()) integers.insert(value.integer());
      if (value.type->isFractional()) fractions.insert(value.fraction());
      if (value.type->is(Kind::String)) strings.insert(value.text());
    });
  }
  constants_.assign(integers.begin(), integers.end());
  fractions_.assign(fractions.begin(), fractions.end());
  strings_.insert(strings_.end(), strings.begin(), strings.end());
}

Input Generator::inputFor(const Function& entry, std::size_t size, bool mayBeExtreme) {
  earlier_.clear();
  negatives_ = oneIn(2);
  extremes_ = mayBeExtreme && oneIn(3);
  counting_ = !extremes_ && oneIn(2);
  counted_ = counting_ ? counts_[&entry]++ : 0;
  spread_ = 2 + below(2 * size + 1);
  Input input{&entry};
  for (const auto& [name, type] : entry.parameters) {
    input.arguments.push_back(type->is(Kind::Function)
                                  ? unknownFunction(type, input.arguments.size())
                                  : generate(type, size));
  }
  return input;
}

mpz_class Generator::integer(const Range& range) {
  mpz_class number = below(spread_);
  if (negatives_ && oneIn(3)) number = -number;
  if (counting_ && oneIn(earlier_.size() + 1)) {
    number = counted_;
  } else if (!earlier_.empty() && oneIn(6)) {
    number = earlier_[below(earlier_.size())];
  } else if (extremes_ && oneIn(2)) {
    const std::optional<mpz_class>& edge = oneIn(2) ? range.least : range.most;
    number = edge && oneIn(2)
                 ? mpz_class(*edge - sgn(*edge) * abs(number))
                 : mpz_class(constants_[below(constants_.size())] + (oneIn(2) ? 0 : sgn(number)));
  }
  if (!range.holds(number)) {
    number = range.holds(mpz_class(-number)) ? mpz_class(-number) : mpz_class(0);
  }
  return earlier_.emplace_back(number);
}

Value Generator::list(Type type, std::size_t size) {
  const mpz_class& constant = constants_[below(constants_.size())];
  if (extremes_ && size > 0 && constant > size && constant < kLongestRandomList && oneIn(8)) {
    Values elements(constant.get_ui() + below(2), generate(type->element(), 0));
    elements[oneIn(2) ? elements.size() - 1 : below(elements.size())] =
        generate(type->element(), 0);
    return compound(type, std::move(elements));
  }
  Values elements(below(size + 1));
  for (Value& element : elements) element = generate(type->element(), size / (elements.size() + 1));
  if (type->element()->isInteger() && oneIn(4)) std::ranges::sort(elements, {}, &Value::integer);
  return compound(type, std::move(elements));
}

Value Generator::field(Type owner, std::size_t position, std::size_t size) {
  const Type type = owner->parts[position];
  const auto nested = static_cast<std::size_t>(std::ranges::count_if(
      owner->parts, [](Type part) { return part->is(Kind::Union) || part->hasFields(); }));
  if (type->is(Kind::List)) return generate(type, size);
  return generate(type, (size - std::min<std::size_t>(size, 1)) / std::max<std::size_t>(nested, 1) +
                            (nested > 1 && size > 1 ? below(2) : 0));
}

Value Generator::structure(Type type, std::size_t size) {
  const Function* invariant = program_.invariantOf(type);
  Values fields;
  for (int tries = 0; tries < kTriesAtAnInvariant; ++tries, size /= 2) {
    const auto another = [&](std::size_t position) { return field(type, position, size); };
    fields.clear();
    while (fields.size() < type->parts.size()) fields.push_back(another(fields.size()));
    if (invariant == nullptr || repair(program_, *invariant, fields, another)) break;
  }
  return compound(type, std::move(fields));
}

Value Generator::generate(Type type, std::size_t size) {
  if (type->is(Kind::Union)) {
    // With room to spare, the deeper of two members is the likelier to be worth a test.
    const Type first = type->parts[below(type->parts.size())];
    const Type second = type->parts[below(type->parts.size())];
    const bool recursive = depthOf(first) > depthOf(type) && size == 0;
    return generate(recursive                                      ? simplestMember(type)
                    : size > 2 && depthOf(second) > depthOf(first) ? second
                                                                   : first,
                    size);
  }
  if (type->isInteger()) return {type, integer(type->range)};
  if (type->is(Kind::Float) && extremes_ && oneIn(4)) {
    const mpq_class edge = oneIn(3) ? mpq_class(1 / largestFloat()) : largestFloat();
    return numberOf(type, negatives_ && oneIn(2) ? mpq_class(-edge) : edge).value();
  }
  if (type->isFractional()) {
    const mpq_class number = extremes_ && oneIn(3)
                                 ? fractions_[below(fractions_.size())]
                                 : mpq_class(mpq_class(integer({})) / (oneIn(3) ? 4 : 1));
    return numberOf(type, number).value_or(simplestValue(type));
  }
  if (type->is(Kind::Bool)) return {type, oneIn(2)};
  if (type->is(Kind::String)) return {type, strings_[below(oneIn(2) ? 2 : strings_.size())]};
  if (type->is(Kind::List)) return list(type, size);
  return type->hasFields() ? structure(type, size) : simplestValue(type);
}

}  // namespace cinch::verifier
