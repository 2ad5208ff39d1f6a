#include "prover/testing/generator.h"

#include <algorithm>

#include "rewrite/predicates.h"

namespace cinch {
namespace {

constexpr std::size_t kMaxLandmarks = 64;
/// A far integer is up to three times a landmark, in eighths of it.
constexpr int kMostEighths = 24;
constexpr int kUsualUnit = 8;
constexpr int kOddsOfAStrayTag = 24;
constexpr int kQuantifierSamples = 18;
constexpr int kLargestSampledBound = 100;
constexpr int kNeighbours = 12;
constexpr int kMaxSearchedCells = 2000;

std::size_t familyFields(const Symbol* constructor) {
  return static_cast<std::size_t>(std::ranges::count_if(
      constructor->domain, [&](Sort field) { return constructor->range->inFamily(field); }));
}

const Symbol* pickConstructor(Sort sort, bool grow, Random& random) {
  const Symbol* picked = sort->base;
  int seen = 0;
  for (const Symbol* constructor : sort->constructors) {
    if ((familyFields(constructor) > 0) == grow && random.oneIn(++seen)) picked = constructor;
  }
  return picked;
}

}  // namespace

Style Style::random(Random& random, int size) {
  Style style;
  style.size = size;
  style.spread = 2 + random.below(size + 2);
  style.negative = random.oneIn(3);
  style.ascending = random.oneIn(5);
  style.landmarks = random.oneIn(6);
  return style;
}

void Generator::addLandmarks(Term term) {
  visit(term, [&](Term part) {
    if (part.is(Op::Numeral) && abs(part.number()) > 1 && landmarks_.size() < kMaxLandmarks) {
      addNew(landmarks_, part.number());
    }
    for (std::size_t side = 0; part.is(Op::Equal) && side < 2; ++side) {
      const bool rare = isTheoryLiteral(part[side]) ||
                        (part[side].is(Op::Numeral) && abs(part[side].number()) > kUsualUnit);
      if (rare && keys_.size() < kMaxLandmarks) addNew(keys_, part[side]);
      if (part[side].is(Op::Selector) && part[1 - side].is(Op::Numeral))
        addNew(tags_[part[side].symbol()], part[1 - side]);
    }
    if (part.symbol()->body) addLandmarks(part.symbol()->body);
    return true;
  });
}

void Generator::addLandmarks(Term formula, const Definitions& definitions) {
  addLandmarks(formula);
  for (const Symbol* function : definitions.reachableFrom(functionsOf(formula))) {
    if (const Definition* definition = definitions.find(function)) addLandmarks(definition->body);
  }
}

Value Generator::generate(Sort sort, const Style& style, Random& random) {
  if (exemplars_ != nullptr && !exemplars_->empty() && style.size > 1 && !style.full) {
    const Term exemplar = (*exemplars_)[random.indexBelow(exemplars_->size())];
    if (exemplar.sort() == sort && random.oneIn(2)) return evaluator_.valueOf(exemplar);
  }
  Draw draw{.style = style, .random = random, .tagged = !tags_.empty() && random.oneIn(2)};
  if (!style.ascending || sort->isContainer()) return any(sort, style.size, draw);
  // A lone number should be able to fall anywhere among the elements of an ascending list.
  draw.last = random.below(style.spread);
  return any(sort, style.size, draw);
}

int Generator::natural(Draw& draw) {
  if (!draw.style.ascending) return draw.random.below(draw.style.spread);
  return draw.last += draw.random.below(3);
}

Value Generator::integer(Draw& draw) {
  if (draw.style.far && draw.random.oneIn(2)) {
    const mpz_class unit =
        landmarks_.empty() ? kUsualUnit : landmarks_[draw.random.indexBelow(landmarks_.size())];
    const int eighths = draw.random.below(2 * kMostEighths + 1) - kMostEighths;
    return evaluator_.heap().integer(unit * (draw.style.negative ? eighths : abs(eighths)) / 8);
  }
  if (draw.style.landmarks && !landmarks_.empty() && draw.random.oneIn(2)) {
    const auto index =
        static_cast<std::size_t>(draw.random.below(static_cast<int>(landmarks_.size())));
    return evaluator_.heap().integer(landmarks_[index] + draw.random.below(3) - 1);
  }
  return Value::small(natural(draw) - (draw.style.negative ? draw.style.spread / 2 + 1 : 0));
}

Value Generator::key(Sort sort, Draw& draw) {
  const auto count = std::ranges::count(keys_, sort, &Term::sort);
  // The spread decides, since it is the same for all values of one test.
  if (count == 0 || draw.style.spread % 3 == 0 || draw.random.oneIn(2)) return {};
  int skipped = draw.random.below(static_cast<int>(count));
  return evaluator_.valueOf(
      *std::ranges::find_if(keys_, [&](Term key) { return key.sort() == sort && skipped-- == 0; }));
}

Value Generator::any(Sort sort, int size, Draw& draw) {
  Heap& heap = evaluator_.heap();
  if (const Value value = key(sort, draw); !value.isUnset()) return value;
  switch (sort->kind) {
    case SortKind::Bool: return Value::truth(draw.random.oneIn(2));
    case SortKind::Int: return integer(draw);
    case SortKind::Declared:
    case SortKind::Parameter: return Value::small(draw.random.below(draw.style.spread));
    case SortKind::Function: return heap.table(draw.random.below(1 << 20));
    case SortKind::Array: {
      const Value fill = any(sort->arguments[1], size / 2, draw);
      Value array = heap.make(Cell::kConstantArray, {&fill, 1});
      for (int stores = draw.random.below(size + 2); stores > 0; --stores) {
        const Value index = any(sort->arguments[0], size / 2, draw);
        array =
            heap.make(Cell::kStore, Values{array, index, any(sort->arguments[1], size / 2, draw)});
      }
      return array;
    }
    case SortKind::Theory: {
      if (evaluator_.theories() == nullptr) return Value::stuck();
      const int number = draw.random.below(draw.style.landmarks ? 256 : draw.style.spread + 1);
      const Term literal = evaluator_.theories()->sample(sort, static_cast<std::uint64_t>(number));
      return literal ? heap.literal(literal) : Value::stuck();
    }
    case SortKind::Datatype: break;
  }
  if (sort->isPeano()) return Value::small(natural(draw));
  if (!sort->recursive) return datatype(sort, 0, size, draw);
  if (draw.style.full) return datatype(sort, size, 0, draw);
  return datatype(sort, draw.random.below(size + 1), std::min(size, 1 + size / 2), draw);
}

Value Generator::field(const Symbol* selector, int size, Draw& draw) {
  const auto tags = tags_.find(selector);
  if (!draw.tagged || tags == tags_.end() || draw.random.oneIn(kOddsOfAStrayTag)) {
    return any(selector->range, size, draw);
  }
  return evaluator_.heap().integer(
      tags->second[draw.random.indexBelow(tags->second.size())].number());
}

Value Generator::datatype(Sort sort, int size, int innerSize, Draw& draw) {
  const Symbol* constructor = pickConstructor(sort, size > 0, draw.random);
  std::size_t waiting = familyFields(constructor);
  int left = std::max(size - 1, 0);
  const std::size_t first = fields_.size();
  for (const Symbol* selector : constructor->selectors) {
    if (!sort->inFamily(selector->range)) {
      fields_.push_back(field(selector, innerSize, draw));
      continue;
    }
    const int share = --waiting == 0 ? left : draw.random.below(left + 1);
    left -= share;
    fields_.push_back(datatype(selector->range, share, innerSize, draw));
  }
  const Value value = evaluator_.heap().construct(constructor, std::span(fields_).subspan(first));
  fields_.resize(first);
  return value;
}

Value sampleQuantifier(Evaluator& evaluator, const Symbol* quantifier,
                       std::span<const Value> captured) {
  Generator generator(evaluator);
  Random random(quantifier->id);
  Value result = Value::truth(true);
  Values arguments(captured.begin(), captured.end());
  // A fact about two positions, such as an order, may fail at a single pair of neighbours.
  const bool pair = quantifier->bound.size() == 2 &&
                    std::ranges::all_of(quantifier->bound,
                                        [](Term variable) { return variable.sort()->isInt(); });
  for (int position = 0; pair && position < kNeighbours; ++position) {
    arguments.resize(captured.size());
    append(arguments, Values{Value::small(position), Value::small(position + 1)});
    if (const Value value = evaluator.runBody(quantifier, arguments); value.isFalse()) return value;
  }
  // A position is sought up to the largest bound that the quantifier is given.
  // Samples seldom hit the one value that a derivation goes through, and each may start a search.
  const bool derives = mentionsInductive(quantifier->body);
  int samples = derives ? kQuantifierSamples / 2 : kQuantifierSamples;
  for (std::size_t i = 0; i < captured.size() && quantifier->bound.size() == 1; ++i) {
    const bool bound = quantifier->domain[i]->isInt() && quantifier->bound[0].sort()->isInt();
    if (bound && captured[i].isSmall() && captured[i].number() < kLargestSampledBound) {
      const auto last = static_cast<int>(std::max<std::int64_t>(captured[i].number(), 0)) + 1;
      samples = std::max(samples, last + kQuantifierSamples / 3 + 1);
    }
  }
  for (int sample = 0; sample < samples; ++sample) {
    arguments.resize(captured.size());
    for (const Term variable : quantifier->bound) {
      const Sort sort = variable.sort();
      const bool counted = quantifier->bound.size() == 1 && !sort->isBool() &&
                           (sort->isNumeric() || sort->kind == SortKind::Parameter ||
                            sort->kind == SortKind::Declared);
      // One number is run through in order, so that no small value is missed.
      arguments.push_back(
          counted ? Value::small(sample - (sort->isInt() ? kQuantifierSamples / 3 : 0))
                  : generator.generate(sort, Style::random(random, 1 + sample / 8), random));
    }
    const Value value = evaluator.runBody(quantifier, arguments);
    if (value.isFalse()) return value;
    if (value.isUnknown() && !result.isHole()) result = value;
  }
  return result.isTrue() && derives ? Value::stuck() : result;
}

void RandomWorld::reseed(std::uint64_t seed, const Style& style, std::vector<Choice>* log) {
  seed_ = seed;
  style_ = style;
  style_.ascending = false;
  log_ = log;
}

Value RandomWorld::choose(const Symbol* symbol, std::span<const Value> arguments) {
  if (constrained_.contains(symbol)) {
    if (models_ == nullptr || models_->empty()) return Value::stuck();
    return valueUnder((*models_)[seed_ % models_->size()], symbol, arguments);
  }
  std::uint64_t seed = mixHash(seed_, symbol->id);
  for (const Value argument : arguments) {
    const std::uint64_t hash = evaluator_.heap().hash(argument);
    if (hash == 0) return unknownIn(arguments);
    seed = mixHash(seed, hash);
  }
  Random random(seed);
  const Value value = generator_.generate(symbol->range, style_, random);
  if (log_ != nullptr) log_->push_back({symbol, {arguments.begin(), arguments.end()}, value});
  return value;
}

Value unknownIn(std::span<const Value> values) {
  Values pending(values.rbegin(), values.rend());
  for (int cells = 0; !pending.empty() && cells < kMaxSearchedCells; ++cells) {
    const Value value = pending.back();
    pending.pop_back();
    if (value.isHole()) return value;
    if (value.isCell()) {
      pending.insert(pending.end(), value.cell().fields().rbegin(), value.cell().fields().rend());
    }
  }
  return Value::stuck();
}

}  // namespace cinch
