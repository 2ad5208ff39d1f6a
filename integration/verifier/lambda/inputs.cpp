#include "integration/verifier/lambda/inputs.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace cinch::lambda {
namespace {

constexpr std::size_t kWidestSpread = 300;
constexpr std::size_t kLargestData = 40;
constexpr std::size_t kMostRecalled = 16;
constexpr std::ptrdiff_t kMostUnknownsDropped = 4;
constexpr int kMostShrinkingTests = 1500;

/// What might take the place of `datum`, the simplest first.
std::vector<Datum> simplerThan(const Datum& datum) {
  const Type type = datum.type;
  std::vector<Datum> all;
  if (type->is(Kind::Int) || type->is(Kind::Bool)) {
    const mpz_class& number = datum.number;
    if (number < 0) all.push_back({type, -number});
    for (mpz_class step = number; step != 0; step /= 2) all.push_back({type, number - step});
  } else if (type->is(Kind::Float)) {
    for (const double real : {0.0, 1.0, std::trunc(datum.real)}) {
      if (!(std::abs(real) >= std::abs(datum.real)) && std::isfinite(real))
        all.push_back({type, 0, real});
    }
  } else if (type->is(Kind::Char) && datum.number != 'a') {
    all.push_back({type, 'a'});
  }
  for (std::size_t i = 0; i < datum.text.size(); ++i) all.emplace_back(datum).text.erase(i, 1);
  for (std::size_t i = 0; i < datum.text.size(); ++i) {
    if (datum.text[i] != 'a') all.emplace_back(datum).text[i] = 'a';
  }
  for (std::size_t kept = 0; type->is(Kind::Array) && kept < datum.parts.size();
       kept = (kept + datum.parts.size() + 1) / 2) {
    all.push_back(
        {.type = type,
         .parts = {datum.parts.end() - static_cast<std::ptrdiff_t>(kept), datum.parts.end()}});
    all.push_back(
        {.type = type,
         .parts = {datum.parts.begin(), datum.parts.begin() + static_cast<std::ptrdiff_t>(kept)}});
  }
  if (type->is(Kind::Data) && !datum.parts.empty() && !datum.raised) {
    if (const auto simplest = simplestDatum(type); simplest->parts.empty())
      all.push_back(*simplest);
    std::ranges::copy_if(datum.parts, std::back_inserter(all),
                         [&](const Datum& part) { return part.type == type; });
  }
  return all;
}

/// Changes `datum` in place. Returns whether it did.
bool shrink(Datum& datum, int& tests, const std::function<bool()>& passes) {
  bool changed = false;
  for (bool progress = true; progress && tests > 0; changed = changed || progress) {
    progress = std::ranges::any_of(simplerThan(datum), [&](Datum simpler) {
      std::swap(datum, simpler);
      if (--tests > 0 && passes()) return true;
      std::swap(datum, simpler);
      return false;
    });
  }
  for (Datum& part : datum.parts) changed = (tests > 0 && shrink(part, tests, passes)) || changed;
  return changed;
}

/// Leaves out a few unknowns in a row, as one turn of a loop reads them. Returns whether it did.
bool dropUnknowns(Input& input, int& tests, const std::function<bool(const Input&)>& test) {
  const std::size_t before = input.unknowns.size();
  for (std::ptrdiff_t count = 1; count <= kMostUnknownsDropped; ++count) {
    for (std::ptrdiff_t first = 0; first + count < std::ssize(input.unknowns) && --tests > 0;) {
      Input shorter = input;
      shorter.unknowns.erase(shorter.unknowns.begin() + first,
                             shorter.unknowns.begin() + first + count);
      if (test(shorter)) {
        input = std::move(shorter);
      } else {
        ++first;
      }
    }
  }
  return input.unknowns.size() < before;
}

}  // namespace

Generator::Generator(const Program& program, std::uint64_t seed)
    : program_(program), random_(seed) {
  for (const Datum& constant : program.constants)
    constants_[constant.type->kind].push_back(&constant);
}

std::optional<std::vector<Datum>> Generator::nextArguments() {
  ++count_;
  spread_ = 2 + below(std::min(1 + count_ / 8, oneIn(8) ? kWidestSpread : kLargestData / 2));
  negatives_ = oneIn(2);
  landmarks_ = count_ > kLargestData && oneIn(3);
  earlier_.clear();
  std::vector<Datum> arguments;
  for (const Parameter& input : program_.inputs) {
    std::optional<Datum> argument = answer({input.type});
    if (!argument) return std::nullopt;
    arguments.push_back(std::move(*argument));
  }
  return arguments;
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

mpz_class Generator::integer() {
  const std::vector<const Datum*>& constants = constants_[Kind::Int];
  const mpz_class nudge = oneIn(2) ? 0 : static_cast<int>(below(3)) - 1;
  mpz_class number = below(spread_);
  if (negatives_ && oneIn(3)) number = -number;
  if (!earlier_.empty() && oneIn(5)) {
    number = earlier_[below(earlier_.size())] + nudge;
  } else if (landmarks_ && !constants.empty() && oneIn(2)) {
    number = constants[below(constants.size())]->number + nudge;
  } else if (landmarks_ && program_.range && oneIn(2)) {
    number = oneIn(2) ? mpz_class(*program_.range - 1 - abs(number))
                      : mpz_class(abs(number) - *program_.range);
  }
  if (program_.range) number = std::clamp<mpz_class>(number, -*program_.range, *program_.range - 1);
  if (earlier_.size() < kMostRecalled) earlier_.push_back(number);
  return number;
}

Datum Generator::plain(Type type) {
  if (type->is(Kind::Int)) return {type, integer()};
  if (type->is(Kind::Bool)) return {type, below(2)};
  const std::vector<const Datum*>& constants = constants_[type->kind];
  if (!constants.empty() && oneIn(3)) return *constants[below(constants.size())];
  const auto character = [&] {
    const std::vector<const Datum*>& known = constants_[Kind::Char];
    if (!known.empty() && oneIn(2))
      return static_cast<char>(known[below(known.size())]->number.get_si());
    return static_cast<char>(landmarks_ ? ' ' + below('~' - ' ' + 1) : 'a' + below(3));
  };
  Datum datum{type};
  if (type->is(Kind::Char)) datum.number = static_cast<unsigned char>(character());
  if (type->is(Kind::String))
    std::generate_n(std::back_inserter(datum.text), below(spread_), character);
  if (type->is(Kind::Float)) {
    const std::array odd{HUGE_VAL, -HUGE_VAL, std::nan(""), 0.1, 1e300};
    datum.real = landmarks_ && oneIn(4) ? odd.at(below(odd.size())) : integer().get_d() / 2;
  }
  return datum;
}

/// `size` bounds the elements of an array, and the recursive constructors of data.
std::optional<Datum> Generator::generate(Type type, std::size_t size) {
  if (type->isPlain()) return plain(type);
  Datum datum{type};
  if (type->is(Kind::Function)) {
    if (const auto exception = mishap({.anyException = program_.exception}))
      return Datum{.type = type, .parts = {*exception}};
  }
  Types parts(type->is(Kind::Array) ? size : 1, type->is(Kind::Data) ? nullptr : type->result());
  if (type->is(Kind::Data)) {
    const auto grows = [](Type field) { return field->recursive; };
    for (int tries = 0; tries < 8; ++tries) {
      datum.number = below(type->constructors.size());
      parts = datum.constructor().fields;
      if (!type->recursive || std::ranges::any_of(parts, grows) == (size > 0)) break;
    }
    if (type->recursive && size == 0 && !std::ranges::all_of(parts, &TypeNode::isPlain))
      return simplestDatum(type);
  }
  std::size_t left = type->recursive && size > 0 ? size - 1 : size;
  auto waiting = type->recursive ? std::ranges::count(parts, type) : 0;
  for (const Type part : parts) {
    std::size_t share = type->isProduct() ? size : below(std::min<std::size_t>(left, 4) + 1);
    if (part == type && waiting > 0) {
      share = --waiting == 0 ? left : below(left + 1);
      left -= share;
    }
    std::optional<Datum> made =
        generate(part, type->is(Kind::Array) ? std::min(share, size - 1) : share);
    if (!made) return std::nullopt;
    datum.parts.push_back(std::move(*made));
  }
  return datum;
}

Input shrunk(Input input, const std::function<bool(const Input&)>& test) {
  int tests = kMostShrinkingTests;
  for (bool progress = true; std::exchange(progress, false);) {
    for (std::vector<Datum>* data : {&input.arguments, &input.unknowns}) {
      for (Datum& datum : *data)
        progress = shrink(datum, tests, [&] { return test(input); }) || progress;
    }
    progress = dropUnknowns(input, tests, test) || progress;
  }
  return input;
}

}  // namespace cinch::lambda
