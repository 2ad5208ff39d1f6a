#include "integration/languages/dminor/running/testing.h"

#include <algorithm>

namespace cinch::dminor {
namespace {

constexpr std::int64_t kStepsOfARun = 100000;
constexpr int kTriesForAValue = 12;
constexpr int kTriesForACall = 3000;
constexpr std::size_t kMostCopies = 150;
constexpr int kShrinkingRuns = 1500;
constexpr int kOrdersWhileShrinking = 4;

/// What might take the place of `value`, the simplest first.
Values simplerThan(const Value& value, std::size_t most) {
  Values all;
  if (value.is(Sort::Integer) && value.number < 0) all.push_back({Sort::Integer, -value.number});
  for (mpz_class step = value.number; step != 0; step /= 2)
    all.push_back({value.sort, value.number - step});
  if (value.is(Sort::Text) && !value.text.empty()) all.push_back({Sort::Text});
  if (!value.contents) return all;
  const auto& [items, labels] = *value.contents;
  const auto with = [&](std::size_t first, std::size_t count, const Value* instead) {
    Values others;
    std::vector<std::pair<std::string, Value>> fields;
    for (std::size_t i = 0; i < items.size(); ++i) {
      const bool chosen = i >= first && i < first + count;
      if (chosen && instead == nullptr) continue;
      others.push_back(chosen ? *instead : items[i]);
      if (!labels.empty()) fields.emplace_back(labels[i], others.back());
    }
    all.push_back(value.is(Sort::Entity) ? entityOf(std::move(fields))
                                         : collectionOf(std::move(others)));
  };
  std::ranges::copy_if(items, std::back_inserter(all),
                       [&](const Value& item) { return item.sort == value.sort; });
  for (std::size_t count = items.size(); count > 0; count /= 2) {
    for (std::size_t first = 0; first < items.size(); first += count) {
      if (first == 0 || !labels.empty() || items[first] != items[first - 1])
        with(first, count, nullptr);
    }
  }
  for (std::size_t first = 0, count = 1; first < items.size() && all.size() < most;
       first += count) {
    count = labels.empty() ? std::ranges::count(items, items[first]) : 1;
    for (const Value& simpler : simplerThan(items[first], most - all.size()))
      with(first, count, &simpler);
  }
  return all;
}

}  // namespace

Tester::Tester(const Module& module, const Places& places, std::uint64_t seed, std::size_t maxDepth)
    : module_(module), places_(places), random_(seed), maxDepth_(maxDepth) {
  std::set<std::string> labels{"other"};
  visit(module, [&](const Node& node, const std::string& /*owner*/) {
    if (node.is(Form::Literal)) literals_[node.value.sort].push_back(node.value);
    if (node.is(Form::Field)) labels.insert(node.text);
    labels.insert(node.labels.begin(), node.labels.end());
  });
  labels_.assign(labels.begin(), labels.end());
}

Limits Tester::limits() const {
  constexpr std::size_t kDeepest = 6000;
  return {std::min(kStepsOfARun, stepsLeft), std::min(maxDepth_, kDeepest)};
}

std::optional<Invocation> Tester::draw(std::size_t function, std::size_t round) {
  constexpr std::size_t kWidest = 12;
  spread_ = 2 + below(std::min(1 + round / 8, kWidest));
  copies_ = round > kWidest && oneIn(5) ? below(kMostCopies) : 0;
  tries_ = kTriesForACall;
  Invocation call{function};
  Environment environment;
  for (const auto& [variable, type] : module_.functions[function].parameters) {
    std::optional<Value> argument =
        ofType(type, 2 + static_cast<int>(below(spread_) / 2), environment);
    if (!argument) return std::nullopt;
    call.arguments.push_back(environment[variable] = std::move(*argument));
  }
  return call;
}

Value Tester::scalar(Sort sort) {
  const Values& known = literals_[sort];
  const bool landmark = !known.empty() && oneIn(2);
  if (sort == Sort::Text)
    return landmark ? known[below(known.size())]
                    : Value{sort, 0, std::string(1, static_cast<char>('a' + below(3)))};
  if (sort != Sort::Integer) return {sort, sort == Sort::Logical ? below(2) : 0};
  if (landmark)
    return {sort,
            known[below(known.size())].number + (oneIn(2) ? 0 : static_cast<int>(below(3)) - 1)};
  return {sort, static_cast<int>(below(spread_)) * (oneIn(4) ? -1 : 1)};
}

Value Tester::anything(int fuel) {
  const auto sort = static_cast<Sort>(1 + below(fuel > 0 ? 6 : 4));
  if (sort < Sort::Collection) return scalar(sort);
  std::map<std::string, Value> fields;
  Values items;
  for (std::size_t count = below(4); count > 0; --count)
    fields[labels_[below(labels_.size())]] = items.emplace_back(anything(fuel - 1));
  return sort == Sort::Collection ? collectionOf(std::move(items))
                                  : entityOf({fields.begin(), fields.end()});
}

std::optional<Value> Tester::ofType(const Node& type, int fuel, const Environment& environment) {
  constexpr int kOverdraft = -8;
  if (--tries_ < 0 || fuel < kOverdraft) return std::nullopt;
  switch (type.form) {
    case Form::Any: return anything(std::min(fuel, 2));
    case Form::Scalar: return scalar(type.value.sort);
    case Form::Literals: return type[below(type.parts.size())].value;
    case Form::CollectionOf: return collection(type, fuel, environment);
    case Form::EntityOf: return entity(type, fuel, environment);
    case Form::Named: return ofType(module_.types[type.index].type, fuel - 1, {});
    case Form::Union: {
      // A chain leans to the left, and the first of a recursive type's forms is mostly its base.
      const std::size_t side = fuel <= 0 || (type[0].is(Form::Union) && oneIn(3)) ? 0 : below(2);
      const std::optional<Value> value = ofType(type[side], fuel, environment);
      return value ? value : ofType(type[1 - side], fuel, environment);
    }
    default:
      for (int i = 0; i < kTriesForAValue; ++i) {
        std::optional<Value> value =
            type.is(Form::Negation)
                ? anything(1)
                : ofType(type[type.is(Form::Intersection) ? below(2) : 0], fuel, environment);
        // It may be of the type in one order alone.
        if (value && places_.at(type, Place::Kind::Order) != nullptr && oneIn(4)) return value;
        if (value && isOfType(module_, places_, *value, type, environment, limits(), stepsLeft))
          return value;
      }
      return std::nullopt;
  }
}

std::optional<Value> Tester::collection(const Node& type, int fuel,
                                        const Environment& environment) {
  Values items;
  const bool repeats = copies_ > 0 && oneIn(2);
  for (std::size_t count = fuel < 0 ? 0 : below(repeats ? 3 : spread_ + 1); count > 0; --count) {
    if (const std::optional<Value> item = ofType(type[0], fuel - 1, environment))
      items.insert(items.end(), repeats ? std::exchange(copies_, 1) : 1, *item);
  }
  return collectionOf(std::move(items));
}

std::optional<Value> Tester::entity(const Node& type, int fuel, const Environment& environment) {
  std::map<std::string, Value> fields;
  while (oneIn(4)) fields[labels_[below(labels_.size())]] = anything(1);
  for (std::size_t i = 0; i < type.labels.size(); ++i) {
    const std::optional<Value> value = ofType(type[i], fuel, environment);
    if (!value) return std::nullopt;
    fields[type.labels[i]] = *value;
  }
  return entityOf({fields.begin(), fields.end()});
}

const Place* Tester::breaks(Invocation& call, int orders,
                            const std::function<bool(const Place*)>& wanted) {
  for (int attempt = 0; attempt < orders; ++attempt) {
    bool chose = false;
    Execution execution =
        execute(module_, places_, {call.function, call.arguments}, limits(), [&](Values& items) {
          chose = true;
          for (std::size_t i = items.size(); attempt > 0 && i > 1; --i)
            std::swap(items[i - 1], items[below(i)]);
        });
    stepsLeft -= execution.steps;
    if (execution.place != nullptr && wanted(execution.place)) {
      call.orders = std::move(execution.orders);
      return execution.place;
    }
    if (!chose) break;
  }
  return nullptr;
}

Invocation Tester::shrunk(Invocation call, const Place* place) {
  int runs = kShrinkingRuns;
  for (bool progress = true; std::exchange(progress, false);) {
    for (std::size_t i = 0; i < call.arguments.size(); ++i) {
      for (Value& simpler : runs > 0 ? simplerThan(call.arguments[i], runs) : Values()) {
        Invocation other = call;
        other.arguments[i] = std::move(simpler);
        if (--runs < 0 || breaks(
                              other, kOrdersWhileShrinking,
                              [&](const Place* at) { return at == place; }) == nullptr)
          continue;
        call = std::move(other);
        progress = true;
        break;
      }
    }
  }
  return call;
}

}  // namespace cinch::dminor
