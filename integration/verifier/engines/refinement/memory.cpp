// The part of `Encoding` for arrays, strings, and the cells that it cannot follow.
#include "integration/verifier/engines/refinement/encoding.h"

namespace cinch::verifier::symbolic {
namespace {

/// How many of the latest numbers on its path the elements of a new array may depend on.
constexpr std::size_t kNumbersInScope = 5;

Exprs numbersInScope(const Path& path, const Vocabulary& vocabulary) {
  Exprs formulas;
  for (const Fact& fact : path.facts.items()) formulas.push_back(fact.formula);
  Exprs scope = vocabulary.variablesIn(formulas);
  std::erase_if(scope, [](const z3::expr& variable) { return !variable.is_int(); });
  return {scope.end() - static_cast<std::ptrdiff_t>(std::min(scope.size(), kNumbersInScope)),
          scope.end()};
}

}  // namespace

bool Encoding::isProbed(const Expression& site, Type type) const {
  return approach_.probes && type->is(Kind::Array) && type->element()->isPlain() &&
         !lessons_.escaping.contains(&site);
}

Outcome Encoding::newProbed(const Expression& site, Type type, const z3::expr& length,
                            Symbolic content, Path path) {
  return newLocation({.type = type, .terms = {length}, .site = &site, .context = {probe_}},
                     std::move(content), std::move(path));
}

Outcome Encoding::allocate(const Expression& site, const Symbolics& operands, Path path) {
  const bool filled = site.is(Operation::Fill);
  const z3::expr length = filled ? operands[0]->term() : vocabulary_.number(operands.size());
  const bool shared = !path.call && program_.shared.contains(site.type);
  if (!shared && site.is(Operation::NewCell) && !lessons_.escaping.contains(&site)) {
    return newLocation({.type = site.type, .site = &site}, operands[0], std::move(path));
  }
  if (!shared && isProbed(site, site.type)) {
    Symbolic content =
        operands.empty() ? unknownPlain(site.type->element(), kNameless, path) : operands.back();
    for (std::size_t i = 0; !filled && i < operands.size(); ++i) {
      content = choose(probe_ == vocabulary_.number(i), operands[i], content);
    }
    return newProbed(site, site.type, length, std::move(content), std::move(path));
  }
  Node node{Node::Form::Hidden, site.type, site.is(Operation::NewCell) ? Exprs() : Exprs{length},
            newIndex()};
  if (!approach_.exact)
    node.context = vocabulary_.variablesIn(numbersInScope(path, vocabulary_) + termsIn(operands));
  node.refinement = templates_.newTemplate("new", sortsOf(node.context), site.type);
  if (shared || (!node.refinement->rows[0].predicate && site.type->element()->isPlain())) {
    node.refinement = templates_.anything(site.type);
    node.context.clear();
  }
  Symbolic holder = share(std::move(node));
  for (std::size_t i = filled ? 1 : 0; i < operands.size(); ++i) {
    Path inside = path;
    const Symbolic position = filled ? unknownPlain(program_.integer, "index", inside)
                                     : plain(program_.integer, {vocabulary_.number(i)});
    if (filled) inside.assume(position->term() >= 0 && position->term() < length);
    write(holder, site.is(Operation::NewCell) ? nullptr : position, operands[i], inside);
  }
  return {std::move(path), std::move(holder)};
}

Outcomes Encoding::read(const Symbolic& holder, const Symbolic& position, const Path& path) {
  const Glimpse* known = path.glimpses.find([&](const Glimpse& seen) {
    return seen.holder == holder->index && areSame(seen.position, position);
  });
  Outcome read{path, known == nullptr ? nullptr : known->content};
  if (holder->is(Node::Form::Location)) read.path.focus = position;
  if (known != nullptr) return {std::move(read)};
  if (holder->is(Node::Form::Location)) {
    const Symbolic elsewhere = unknownPlain(holder->type->element(), kNameless, read.path);
    read.value = choose(probe_ == position->term(), path.store.at(holder->index), elsewhere);
  } else {
    const Row& row = holder->refinement->rows[0];
    const Symbolics item = subtyping_.assume(row, holder->context, read.path);
    if (position && (row.predicate || !item.back()->type->isPlain()))
      read.path.assume(item[0]->term() == position->term());
    read.value = item.back();
    if (approach_.exact && (read.value->type->isPlain() || read.value->type->is(Kind::Array)))
      assumeRange(*read.value, read.path);
  }
  read.path.glimpses.add({holder->index, position, read.value});
  return {std::move(read)};
}

void Encoding::write(const Symbolic& holder, const Symbolic& position, const Symbolic& value,
                     Path& path) {
  if (holder->is(Node::Form::Location)) {
    Symbolic& content = path.store.at(holder->index);
    content = choose(probe_ == position->term(), value, content);
  } else {
    subtyping_.assure(holder->refinement->rows[0], holder->context,
                      position ? Symbolics{position, value} : Symbolics{value}, path);
  }
  path.glimpses = {};
  if (isInert(value->type)) path.glimpses.add({holder->index, position, value});
}

/// A string never changes, so the same terms always give the same character.
z3::expr Encoding::characterOf(const Node& string, const z3::expr& position) {
  const Exprs terms = string.terms + Exprs{position};
  const auto known = std::ranges::find_if(
      characters_, [&](const auto& entry) { return areSame(entry.first, terms); });
  if (known != characters_.end()) return known->second;
  return characters_.emplace_back(terms, vocabulary_.variable("character", position.get_sort()))
      .second;
}

}  // namespace cinch::verifier::symbolic
