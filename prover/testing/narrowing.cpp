#include "prover/testing/narrowing.h"

#include <algorithm>

namespace cinch {
namespace {

constexpr std::array kSmallIntegers{0, 1, 2, -1, 3, 4, 5, -2, 6, 7, 8, 9, 10, -3};
constexpr int kElements = 8;
/// A constant of the problem costs as much as this position among the small integers.
constexpr int kLandmarkCost = 4;
constexpr int kFirstLargeInteger = std::ranges::max(kSmallIntegers) + 1;

/// The base constructor is the first filling, so that the simplest value is tried first.
const Symbol* constructorAt(Sort sort, int filling) {
  const std::size_t index = sort->base->index + static_cast<std::size_t>(filling);
  return sort->constructors[index % sort->constructors.size()];
}

}  // namespace

Narrowing::Narrowing(Evaluator& evaluator, const Routine& formula, Values given,
                     std::vector<Sort> sorts, const SymbolSet& constrained,
                     const std::vector<mpz_class>& landmarks, Options options)
    : evaluator_(evaluator),
      formula_(formula),
      arguments_(std::move(given)),
      sorts_(std::move(sorts)),
      constrained_(constrained),
      options_(options),
      random_(options.seed) {
  arguments_.resize(arguments_.size() + sorts_.size());
  for (const mpz_class& landmark : landmarks) {
    for (const int step : {0, 1, -1}) {
      const mpz_class number = landmark + step;
      if (!holds(kSmallIntegers, number)) addNew(landmarks_, number);
    }
  }
  restart();
}

void Narrowing::restart() {
  holes_.clear();
  for (const Sort sort : sorts_) holes_.push_back({sort});
  decisions_.clear();
  questions_.clear();
  cost_ = 0;
  sinceRestart_ = 0;
  cutOff_ = false;
  switch (options_.order) {
    case Order::BySize: bound_ += kBoundStep; break;
    case Order::AtRandom:
      bound_ = kConstructorCost * (4 + random_.below(options_.largestRandomSize));
      break;
    case Order::DepthFirst: bound_ = std::clamp(2 * bound_, kFirstDepth, kLastDepth);
  }
}

int Narrowing::fillingCount(Sort sort) const {
  switch (sort->kind) {
    case SortKind::Bool:
    case SortKind::Array: return 2;
    case SortKind::Int: {
      const int large = options_.order == Order::DepthFirst ? bound_ + 1 - kFirstLargeInteger : 0;
      return static_cast<int>(kSmallIntegers.size() + landmarks_.size()) + std::max(large, 0);
    }
    case SortKind::Datatype: return static_cast<int>(sort->constructors.size());
    case SortKind::Function: return 1;
    default: return kElements;
  }
}

int Narrowing::costOf(Sort sort, int filling) {
  switch (sort->kind) {
    case SortKind::Bool: return 0;
    case SortKind::Array: return filling * kConstructorCost;
    case SortKind::Datatype:
      if (sort->isPeano()) return filling;
      return sort->recursive && !constructorAt(sort, filling)->domain.empty() ? kConstructorCost
                                                                              : 0;
    default: return filling < static_cast<int>(kSmallIntegers.size()) ? filling : kLandmarkCost;
  }
}

Value Narrowing::number(int filling) {
  const auto index = static_cast<std::size_t>(filling);
  if (index < kSmallIntegers.size()) return Value::small(kSmallIntegers.at(index));
  const std::size_t rest = index - kSmallIntegers.size();
  if (rest < landmarks_.size()) return evaluator_.heap().integer(landmarks_[rest]);
  return Value::small(kFirstLargeInteger + static_cast<int>(rest - landmarks_.size()));
}

Value Narrowing::build(std::size_t index) {
  const Hole hole = holes_[index];
  if (hole.filling < 0) return Value::hole(index);
  Heap& heap = evaluator_.heap();
  const auto children = [&](std::size_t count, auto&& make) {
    constexpr std::size_t kInline = 4;
    std::array<Value, kInline> few;
    Values many(count > kInline ? count : 0);
    const std::span<Value> fields(many.empty() ? few.data() : many.data(), count);
    for (std::size_t i = 0; i < count; ++i) fields[i] = build(hole.children + i);
    return make(fields);
  };
  switch (hole.sort->kind) {
    case SortKind::Int: return number(hole.filling);
    case SortKind::Function: return heap.table(static_cast<std::int64_t>(index));
    case SortKind::Array:
      return children(hole.filling == 0 ? 1 : 3, [&](std::span<Value> fields) {
        return heap.make(hole.filling == 0 ? Cell::kConstantArray : Cell::kStore, fields);
      });
    case SortKind::Datatype: {
      const Symbol* constructor = constructorAt(hole.sort, hole.filling);
      return children(constructor->domain.size(),
                      [&](std::span<Value> fields) { return heap.construct(constructor, fields); });
    }
    case SortKind::Theory: {
      Theories* theories = evaluator_.theories();
      const auto number = static_cast<std::uint64_t>(hole.filling);
      const Term literal = theories == nullptr ? Term() : theories->sample(hole.sort, number);
      return literal ? heap.literal(literal) : Value::stuck();
    }
    default: return Value::small(hole.filling);
  }
}

bool Narrowing::fits(const Hole& hole, int filling) const {
  return filling == 0 ||
         (options_.order == Order::DepthFirst ? hole.depth < bound_ : cost_ <= bound_);
}

/// Takes the next filling of the decision's hole that fits the bound.
bool Narrowing::fill(Decision& decision) {
  holes_.resize(decision.holes);
  questions_.resize(decision.questions);
  const Hole hole = holes_[decision.hole];
  const Sort sort = hole.sort;
  const int inner = hole.depth + 1;
  const int count = fillingCount(sort);
  while (decision.tried < count) {
    const int filling = (decision.tried++ + decision.offset) % count;
    cost_ = decision.cost + costOf(sort, filling);
    if (!fits(hole, filling)) {
      cutOff_ = true;
      continue;
    }
    holes_[decision.hole] = {sort, hole.depth, filling, holes_.size()};
    if (sort->isDatatype()) {
      for (const Sort field : constructorAt(sort, filling)->domain) {
        holes_.push_back({field, sort->inFamily(field) ? inner : 0});
      }
    } else if (sort->kind == SortKind::Array) {
      if (filling != 0) holes_.insert(holes_.end(), {{sort, inner}, {sort->arguments[0], inner}});
      holes_.push_back({sort->arguments[1], inner});
    }
    return true;
  }
  holes_[decision.hole].filling = -1;
  return false;
}

bool Narrowing::backtrack() {
  while (!decisions_.empty() && !fill(decisions_.back())) decisions_.pop_back();
  if (!decisions_.empty()) return true;
  if (!cutOff_ || (options_.order == Order::DepthFirst && bound_ == kLastDepth)) return false;
  restart();
  return true;
}

Value Narrowing::run() {
  const std::size_t first = arguments_.size() - sorts_.size();
  for (std::size_t i = 0; i < sorts_.size(); ++i) arguments_[first + i] = build(i);
  evaluator_.setWorld(this);
  return fuel_.run(evaluator_, formula_, arguments_);
}

Narrowing::Status Narrowing::search(std::int64_t runs) {
  if (std::exchange(found_, false) && !backtrack()) return Status::Exhausted;
  for (; runs > 0; --runs) {
    if (options_.order == Order::AtRandom && ++sinceRestart_ > options_.restartAfter) restart();
    const HeapScope scope(evaluator_.heap());
    const Value result = run();
    if (result.isFalse()) {
      found_ = true;
      return Status::Found;
    }
    if (result.isHole()) {
      const Sort sort = holes_[result.holeIndex()].sort;
      int offset = 0;
      if (options_.order == Order::AtRandom) {
        // Leaning away from the base constructor keeps random values from being mostly tiny.
        const int count = sort->isDatatype() ? fillingCount(sort) : std::min(fillingCount(sort), 5);
        offset = random_.below(count);
        if (offset == 0 && sort->isContainer()) offset = random_.below(count);
      }
      decisions_.push_back(
          {result.holeIndex(), 0, offset, cost_, holes_.size(), questions_.size()});
    } else if (result.isUnknown()) {
      ++stuckRuns_;
    }
    if (!backtrack()) return Status::Exhausted;
  }
  return Status::Paused;
}

Falsifier Narrowing::falsifier() {
  const std::vector<Hole> saved = holes_;
  const std::vector<Question> asked = questions_;
  for (std::size_t i = 0; i < holes_.size(); ++i) {
    if (holes_[i].filling >= 0) continue;
    Decision simplest{i, 0, 0, cost_, holes_.size(), questions_.size()};
    const int cost = cost_;
    fill(simplest);
    cost_ = cost;
  }
  Falsifier result;
  log_ = &result.choices;
  run();
  log_ = nullptr;
  result.values.assign(arguments_.end() - static_cast<std::ptrdiff_t>(sorts_.size()),
                       arguments_.end());
  holes_ = saved;
  questions_ = asked;
  return result;
}

Value Narrowing::choose(const Symbol* symbol, std::span<const Value> arguments) {
  if (constrained_.contains(symbol)) return Value::stuck();
  std::uint64_t hash = 0;
  for (const Value argument : arguments) {
    const std::uint64_t part = evaluator_.heap().hash(argument);
    if (part == 0) return unknownIn(arguments);
    hash = mixHash(hash, part);
  }
  auto question = std::ranges::find_if(questions_, [&](const Question& asked) {
    return asked.symbol == symbol && asked.hash == hash;
  });
  if (question == questions_.end()) {
    question = questions_.insert(question, {symbol, hash, holes_.size()});
    holes_.push_back({symbol->range});
  }
  const Value value = build(question->hole);
  if (log_ != nullptr) log_->push_back({symbol, {arguments.begin(), arguments.end()}, value});
  return value;
}

Value Narrowing::quantified(const Symbol* quantifier, std::span<const Value> captured) {
  return sampleQuantifier(evaluator_, quantifier, captured);
}

}  // namespace cinch
