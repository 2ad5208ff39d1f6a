#include "integration/verifier/run/generator.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "integration/verifier/run/repair.h"

namespace cinch::verifier {
namespace {

constexpr std::size_t kWidestSpread = 300;
constexpr std::size_t kLargestData = 40;
constexpr std::size_t kLargestPart = 4;
constexpr std::size_t kMostRecalled = 16;
/// So many inputs come before the first with extreme numbers.
constexpr std::size_t kModestInputs = 20;
constexpr std::size_t kLongestRandomList = 5000;
constexpr int kTriesAtAConstructor = 8;
constexpr int kTriesAtAnInvariant = 5;

/// Whether even the smallest value of it has recursive data in it.
bool leadsOn(Type type) {
  return type->recursive ||
         ((type->is(Kind::Cell) || type->is(Kind::Function)) && leadsOn(type->result()));
}

}  // namespace

Generator::Generator(const Program& program, std::uint64_t seed)
    : program_(program), random_(seed) {
  for (const Datum& constant : program.constants)
    constants_[constant.type->kind].push_back(&constant);
}

std::optional<std::vector<Datum>> Generator::argumentsFor(const std::vector<Parameter>& parameters,
                                                          std::size_t count, bool mayBeHuge) {
  spread_ = 2 + below(std::min(1 + count / 8, oneIn(8) ? kWidestSpread : kLargestData / 2));
  negatives_ = oneIn(2);
  counted_ = count % 3 == 2 ? std::optional(count / 3) : std::nullopt;
  huge_ = mayBeHuge;
  extremes_ = !counted_ && count > kModestInputs && oneIn(2);
  large_ = count > kModestInputs && count % 3 == 1 && !extremes_;
  if (large_) spread_ = kLargestData + below(kWidestSpread / 4);
  earlier_.clear();
  std::vector<Datum> arguments;
  for (const Parameter& parameter : parameters) {
    std::optional<Datum> argument = answer({parameter.type});
    if (!argument) return std::nullopt;
    arguments.push_back(std::move(*argument));
  }
  return arguments;
}

Surroundings Generator::surroundings() {
  return {.answer = [this](const Question& question) { return answer(question); },
          .choose = [this](const Choice& choice) { return answer({choice.result.type}); },
          .guesses = true};
}

const Datum* Generator::constantOf(Kind kind) {
  const std::vector<const Datum*>& all = constants_[kind];
  return all.empty() ? nullptr : all[below(all.size())];
}

std::optional<Datum> Generator::mishap(const Question& question) {
  const bool possible = question.anyException != nullptr || !question.exceptions.empty();
  if (!possible || !program_.hasHandlers() || !oneIn(spread_ + 1)) return std::nullopt;
  std::optional<Datum> exception = question.anyException != nullptr
                                       ? generate(question.anyException, 0)
                                       : question.exceptions[below(question.exceptions.size())];
  if (!exception || !program_.survives(exception->number.get_ui())) return std::nullopt;
  exception->raised = true;
  return exception;
}

std::optional<Datum> Generator::answer(const Question& question) {
  if (std::optional<Datum> exception = mishap(question)) return exception;
  if (!question.range) return generate(question.type, below(std::min(spread_, kLargestData) + 1));
  const auto& [least, most] = *question.range;
  const mpz_class count = most - least + 1;
  const mpz_class step = (oneIn(2) ? mpz_class(random_()) : mpz_class(below(spread_))) % count;
  return Datum{question.type, oneIn(4) ? mpz_class(most - step) : mpz_class(least + step)};
}

mpz_class Generator::integer(const Range& range) {
  const mpz_class nudge = oneIn(2) ? 0 : static_cast<int>(below(3)) - 1;
  const Datum* constant = constantOf(Kind::Int);
  const std::optional<mpz_class>& edge = oneIn(2) ? range.least : range.most;
  mpz_class number = below(spread_);
  if (negatives_ && oneIn(3)) number = -number;
  if (counted_ && oneIn(earlier_.size() + 1)) {
    number = *counted_;
  } else if (!earlier_.empty() && oneIn(5)) {
    number = earlier_[below(earlier_.size())] + nudge;
  } else if (extremes_ && constant != nullptr && oneIn(2)) {
    number = constant->number + nudge;
  } else if (extremes_ && edge && oneIn(2)) {
    number = *edge - sgn(*edge) * abs(number);
  }
  if (!huge_ && abs(number) > kLargestCount) number = below(spread_);
  if (!range.holds(number))
    number = range.holds(mpz_class(-number)) ? mpz_class(-number) : mpz_class(0);
  if (earlier_.size() < kMostRecalled) earlier_.push_back(number);
  return number;
}

Datum Generator::fraction(Type type) {
  const Datum* constant = constantOf(Kind::Fraction);
  mpq_class number = mpq_class(integer({})) / (oneIn(3) ? 4 : 1);
  if (extremes_ && constant != nullptr && oneIn(3)) number = constant->exact();
  if (extremes_ && type->rounding == Rounding::Binary && oneIn(4))
    number = (oneIn(3) ? mpq_class(1 / largestFloat()) : largestFloat()) *
             (negatives_ && oneIn(2) ? -1 : 1);
  return numberOf(type, number).value_or(simplestDatum(type).value());
}

Datum Generator::plain(Type type) {
  if (type->is(Kind::Int)) return {type, integer(type->range)};
  if (type->is(Kind::Bool)) return {type, below(2)};
  if (type->is(Kind::Fraction)) return fraction(type);
  if (const Datum* constant = constantOf(type->kind); constant != nullptr && oneIn(3))
    return *constant;
  const auto character = [&] {
    if (const Datum* known = constantOf(Kind::Char); known != nullptr && oneIn(2))
      return static_cast<char>(known->number.get_si());
    return static_cast<char>(extremes_ ? ' ' + below('~' - ' ' + 1) : 'a' + below(3));
  };
  Datum datum{type};
  if (type->is(Kind::Char)) datum.number = static_cast<unsigned char>(character());
  // Short ones are often equal.
  if (type->is(Kind::String))
    std::generate_n(std::back_inserter(datum.text), below(oneIn(2) ? 2 : spread_), character);
  if (type->is(Kind::Float)) {
    const std::array odd{HUGE_VAL, -HUGE_VAL, std::nan(""), 0.1, 1e300};
    datum.real = extremes_ && oneIn(4) ? odd.at(below(odd.size())) : integer({}).get_d() / 2;
  }
  return datum;
}

std::optional<Datum> Generator::generate(Type type, std::size_t size) {
  if (type->isPlain()) return plain(type);
  if (type->is(Kind::Data) && type->isList()) {
    std::optional<std::vector<Datum>> items =
        size > kLargestPart ? longRun(type->element()) : std::nullopt;
    if (!items) return data(type, size);
    Datum list{type};
    for (Datum& item : *items)
      list = {.type = type, .number = 1, .parts = listOf(std::move(item), std::move(list))};
    return list;
  }
  if (type->is(Kind::Data)) return data(type, size);
  if (type->is(Kind::List) || type->is(Kind::Array)) return sequence(type, size);
  std::optional<Datum> part =
      type->is(Kind::Function) ? mishap({.anyException = program_.exception}) : std::nullopt;
  if (!part) part = generate(type->result(), below(std::min(size, kLargestPart) + 1));
  return part ? std::optional(Datum{.type = type, .parts = {std::move(*part)}}) : std::nullopt;
}

std::optional<Datum> Generator::sequence(Type type, std::size_t size) {
  Datum datum{type};
  for (std::size_t i = 0; i < size; ++i) {
    std::optional<Datum> item = generate(type->element(), below(std::min(size, kLargestPart + 1)));
    if (!item) break;
    datum.parts.push_back(std::move(*item));
  }
  if (auto items = datum.parts.size() > 1 ? longRun(type->element()) : std::nullopt) {
    datum.parts = std::move(*items);
  } else if (type->element()->is(Kind::Int) && oneIn(4)) {
    std::ranges::sort(datum.parts, {}, &Datum::number);
  }
  return datum;
}

/// Its elements are alike, but for one at most.
std::optional<std::vector<Datum>> Generator::longRun(Type element) {
  const Datum* length = constantOf(Kind::Int);
  if (!extremes_ || length == nullptr || length->number <= kLargestPart ||
      length->number >= kLongestRandomList || !oneIn(4))
    return std::nullopt;
  const std::optional<Datum> usual = generate(element, 1);
  if (!usual) return std::nullopt;
  std::vector<Datum> items(length->number.get_ui() + below(3), *usual);
  if (!oneIn(3))
    items[oneIn(2) ? items.size() - 1 : below(items.size())] =
        generate(element, 1).value_or(*usual);
  return items;
}

std::optional<Datum> Generator::data(Type type, std::size_t size) {
  std::vector<std::size_t> allowed;
  for (std::size_t i = 0; i < type->constructors.size(); ++i) {
    if (!type->constructors[i].excluded) allowed.push_back(i);
  }
  if (allowed.empty()) return std::nullopt;
  Datum datum{type};
  for (int tries = 0; tries < kTriesAtAConstructor; ++tries) {
    datum.number = allowed[below(allowed.size())];
    if (!type->recursive || std::ranges::any_of(datum.constructor().fields, leadsOn) == (size > 0))
      break;
  }
  const Types& fields = datum.constructor().fields;
  if (type->recursive && size == 0 && std::ranges::any_of(fields, leadsOn))
    return simplestDatum(type);
  for (int tries = 0; tries < kTriesAtAnInvariant; ++tries, size /= 2) {
    std::size_t left = type->recursive && size > 0 ? size - 1 : size;
    auto waiting = std::ranges::count(fields, type);
    const auto another = [&](std::size_t position) {
      const bool own = fields[position] == type && waiting > 0;
      const std::size_t share = own               ? (--waiting == 0 ? left : below(left + 1))
                                : type->recursive ? below(std::min(left, kLargestPart) + 1)
                                                  : (oneIn(2) ? size : below(size + 1));
      if (own) left -= share;
      return generate(fields[position], share);
    };
    for (datum.parts.clear(); datum.parts.size() < fields.size();) {
      std::optional<Datum> field = another(datum.parts.size());
      if (!field) return std::nullopt;
      datum.parts.push_back(std::move(*field));
    }
    const Function* invariant = datum.constructor().invariant;
    if (invariant == nullptr || repair(program_, *invariant, datum.parts, another)) break;
  }
  return datum;
}

}  // namespace cinch::verifier
