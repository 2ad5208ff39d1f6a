#include "prover/testing/growth.h"

#include <algorithm>

#include "rewrite/formula.h"

namespace cinch {
namespace {

constexpr std::int64_t kPremiseFuel = 2000;
/// A container with fewer nodes tells tests little, and one with more makes them slow.
constexpr std::size_t kFewestNodes = 3;
constexpr std::size_t kMostNodes = 9;
constexpr int kRandomProbes = 100;
/// A premise is tight if fewer probes than this meet it with enough nodes.
constexpr int kEnoughHits = 4;
constexpr int kWidestSpread = 12;

bool isNode(Term value) {
  return std::ranges::any_of(value.arguments(),
                             [&](Term field) { return value.sort()->inFamily(field.sort()); });
}

std::size_t nodesIn(Term value) {
  std::size_t nodes = value.sort()->isContainer() && isNode(value) ? 1 : 0;
  for (const Term field : value.arguments()) {
    if (value.sort()->inFamily(field.sort())) nodes += nodesIn(field);
  }
  return nodes;
}

class Growth {
 public:
  Growth(Term premise, Evaluator& evaluator, Generator& generator, std::uint64_t seed)
      : evaluator_(evaluator),
        generator_(generator),
        variables_(variablesOf(premise)),
        routine_(evaluator.compile(variables_, premise)),
        random_(seed) {}

  /// Keeps the random inputs that meet the premise. Returns whether too few of them are large.
  bool probe() {
    int hits = 0;
    for (int i = 0; i < kRandomProbes; ++i) {
      const Style style = Style::random(random_, 1 + i % 7);
      Terms input;
      for (const Term variable : variables_) input.push_back(draw(variable.sort(), style));
      if (keep(input) && nodesIn(std::ranges::max(input, {}, nodesIn)) >= kFewestNodes) ++hits;
      if (hits == kEnoughHits) return false;
    }
    return !inputs_.empty();
  }

  void step() {
    const Style style{.size = 0, .spread = 2 + random_.below(kWidestSpread - 1)};
    // The later of two is mostly the larger.
    Terms input = inputs_[std::max(pick(), pick())];
    const std::size_t grown = random_.indexBelow(input.size());
    for (std::size_t i = 0; i < input.size(); ++i) {
      if (input[i].sort()->isContainer() && (i == grown || random_.oneIn(2))) {
        input[i] = withOneMoreNode(input[i], inputs_[pick()][i], style);
      } else if (!input[i].sort()->isContainer() && random_.oneIn(2)) {
        input[i] = draw(input[i].sort(), style);
      }
      if (!input[i] || nodesIn(input[i]) > kMostNodes) return;
    }
    keep(input);
  }

  Terms exemplars() const {
    Terms values;
    for (const Terms& input : inputs_) {
      for (const Term value : input) {
        if (nodesIn(value) + 1 >= kFewestNodes) addNew(values, value);
      }
    }
    return values;
  }

 private:
  std::size_t pick() { return random_.indexBelow(inputs_.size()); }

  Term draw(Sort sort, const Style& style) {
    const HeapScope scope(evaluator_.heap());
    return evaluator_.termOf(generator_.generate(sort, style, random_), sort);
  }

  bool keep(const Terms& input) {
    if (holds(input, Term()) || holds(inputs_, input)) return false;
    const HeapScope scope(evaluator_.heap());
    Values values;
    for (const Term term : input) values.push_back(evaluator_.valueOf(term));
    if (!evaluator_.run(*routine_, values, kPremiseFuel).isTrue()) return false;
    inputs_.push_back(input);
    return true;
  }

  /// Puts a new node above `value` or above a part of it, with `other` or a leaf for each further
  /// child. Null if some field has no term.
  Term withOneMoreNode(Term value, Term other, const Style& style) {
    const Sort sort = value.sort();
    Terms fields(value.arguments().begin(), value.arguments().end());
    if (isNode(value) && random_.oneIn(2)) {
      std::size_t child = random_.indexBelow(fields.size());
      while (!sort->inFamily(fields[child].sort())) child = (child + 1) % fields.size();
      fields[child] = withOneMoreNode(fields[child], other, style);
      return fields[child] ? value.bank().make(value.symbol(), fields) : Term();
    }
    Symbols nodes = sort->constructors;
    std::erase_if(nodes, [&](const Symbol* node) { return !holds(node->domain, sort); });
    if (nodes.empty()) return value;
    const Symbol* node = nodes[random_.indexBelow(nodes.size())];
    fields.clear();
    for (const Sort field : node->domain) {
      fields.push_back(field == other.sort() && random_.oneIn(2) ? other : draw(field, style));
    }
    std::size_t place = random_.indexBelow(fields.size());
    while (node->domain[place] != sort) place = (place + 1) % fields.size();
    fields[place] = value;
    return holds(fields, Term()) ? Term() : value.bank().make(node, fields);
  }

  Evaluator& evaluator_;
  Generator& generator_;
  Terms variables_;
  std::unique_ptr<Routine> routine_;
  Random random_;
  /// Values for the variables, at which the premise holds.
  std::vector<Terms> inputs_;
};

}  // namespace

Terms exemplarsFor(Term premise, Evaluator& evaluator, Generator& generator, int tries,
                   std::uint64_t seed) {
  if (std::ranges::none_of(sortsOf(variablesOf(premise)), &SortNode::isContainer)) return {};
  Growth growth(premise, evaluator, generator, seed);
  if (!growth.probe()) return {};
  for (int i = 0; i < tries; ++i) growth.step();
  return growth.exemplars();
}

}  // namespace cinch
