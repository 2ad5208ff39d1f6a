#include "prover/testing/models.h"

#include <algorithm>

namespace cinch {
namespace {

using Whole = std::int64_t;

/// The product of two such operands is still a small value.
constexpr Whole kLargestOperand = Whole{1} << 30;

constexpr Whole bit(bool truth) {
  return truth ? 1 : 0;
}

bool isScalar(Sort sort) {
  return sort->isInt() || sort->kind == SortKind::Declared || sort->kind == SortKind::Parameter;
}

std::vector<PlainOperation> predicatesOf(std::size_t arity) {
  if (arity < 2) {
    return {[](Whole x, Whole) { return x & 1; }, [](Whole x, Whole) { return bit(x <= 1); },
            [](Whole x, Whole) { return ~x & 1; }, [](Whole x, Whole) { return bit(x > 0); }};
  }
  // Orders that are total, with ties and partial, strict or not; and equivalences.
  return {[](Whole x, Whole y) { return bit(x <= y); },
          [](Whole x, Whole y) { return bit(x >> 1 >= y >> 1); },
          [](Whole x, Whole y) { return bit((x & y) == x); },
          [](Whole x, Whole y) { return bit(x >= y); },
          [](Whole x, Whole y) { return bit(x < y); },
          [](Whole x, Whole y) { return bit(x >> 1 > y >> 1); },
          [](Whole x, Whole y) { return bit(x > y); },
          [](Whole x, Whole y) { return bit(x >> 1 == y >> 1); },
          [](Whole x, Whole y) { return bit(x == y); }};
}

std::vector<PlainOperation> operationsFor(const Symbol* function) {
  const std::size_t arity = function->domain.size();
  if (arity > 2 || !std::ranges::all_of(function->domain, isScalar)) return {};
  if (function->range->isBool()) return predicatesOf(arity);
  if (!isScalar(function->range)) return {};
  if (arity == 0) {
    return {[](Whole, Whole) { return Whole{0}; }, [](Whole, Whole) { return Whole{1}; },
            [](Whole, Whole) { return Whole{-1}; }, [](Whole, Whole) { return Whole{3}; }};
  }
  if (arity == 1) {
    return {[](Whole x, Whole) { return x + 1; },  [](Whole x, Whole) { return x - 1; },
            [](Whole x, Whole) { return 2 * x; },  [](Whole x, Whole) { return x >> 1; },
            [](Whole x, Whole) { return -x; },     [](Whole x, Whole) { return x ^ 1; },
            [](Whole x, Whole) { return x & ~1; }, [](Whole x, Whole) { return std::abs(x); },
            [](Whole x, Whole) { return x; }};
  }
  // The second and third are monoids that do not commute.
  return {[](Whole x, Whole y) { return x + y; },
          [](Whole x, Whole y) { return y == 0 ? x : y; },
          [](Whole x, Whole y) { return (x & 1) == 0 ? x + y : x - y; },
          [](Whole x, Whole y) { return x * y; },
          [](Whole x, Whole y) { return std::max(x, y); },
          [](Whole x, Whole y) { return std::min(x, y); },
          [](Whole x, Whole y) { return x | y; },
          [](Whole x, Whole y) { return x & y; },
          [](Whole x, Whole y) { return x ^ y; },
          [](Whole x, Whole y) { return x - y; },
          [](Whole x, Whole y) { return std::abs(x - y); }};
}

/// Backtracks over the operations for the `open` functions, from the one at `first` onwards.
bool extendModel(AxiomModel& partial, std::span<const Symbol* const> open, std::size_t first,
                 const std::function<bool(const AxiomModel&)>& plausible, int& tries) {
  if (--tries < 0 || !plausible(partial)) return false;
  if (open.empty()) return true;
  const std::vector<PlainOperation> operations = operationsFor(open.front());
  for (std::size_t i = 0; i < operations.size(); ++i) {
    partial[open.front()] = operations[(first + i) % operations.size()];
    if (extendModel(partial, open.subspan(1), first, plausible, tries)) return true;
  }
  partial.erase(open.front());
  return false;
}

}  // namespace

Value valueUnder(const AxiomModel& model, const Symbol* function,
                 std::span<const Value> arguments) {
  const auto found = model.find(function);
  const auto fits = [](Value v) { return v.isSmall() && std::abs(v.number()) < kLargestOperand; };
  if (found == model.end() || !std::ranges::all_of(arguments, fits)) return Value::stuck();
  const auto operand = [&](std::size_t i) {
    return i < arguments.size() ? arguments[i].number() : 0;
  };
  return Value::small(found->second(operand(0), operand(1)));
}

std::vector<AxiomModel> modelsAmong(Symbols functions,
                                    const std::function<bool(const AxiomModel&)>& plausible,
                                    int tries) {
  const auto lacking = [](const Symbol* function) { return operationsFor(function).empty(); };
  if (functions.empty() || std::ranges::any_of(functions, lacking)) return {};
  std::ranges::stable_sort(functions, std::greater(),
                           [](const Symbol* function) { return function->domain.size(); });
  std::vector<AxiomModel> models;
  for (const PlainOperation operation : operationsFor(functions.front())) {
    AxiomModel model{{functions.front(), operation}};
    if (extendModel(model, std::span(functions).subspan(1), models.size(), plausible, tries)) {
      models.push_back(std::move(model));
    }
  }
  return models;
}

}  // namespace cinch
