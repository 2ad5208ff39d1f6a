#include "integration/verifier/engines/refinement/summaries.h"

#include <ranges>

namespace cinch::verifier::symbolic {
namespace {

constexpr std::size_t kFactsInTheBackground = 40;

}  // namespace

Outcomes Summaries::call(const Symbolic& function, const Path& path) {
  const bool known = function->is(Node::Form::Closure);
  Node callee = *function;
  callee.type = known ? callee.function->type : callee.refinement->type;
  callee.arguments.clear();
  const Lessons::Key key = known ? Lessons::Key(callee.function) : callee.type;
  const Symbolics slots = Symbolics{share(std::move(callee))} + function->arguments;
  if (const auto own = byFamily_.find({function->index, key}); own != byFamily_.end()) {
    return use(*own->second, slots, true, path);
  }
  const Summary* shared = approach_.shares ? sharedFor(key, slots) : nullptr;
  return use(shared != nullptr ? *shared : summarise(key, slots, path), slots, false, path);
}

bool Summaries::varies(Lessons::Key key, std::size_t position, Type type) const {
  if (!approach_.specialises || lessons_.varying.contains({key, position})) return true;
  const auto isAlive = [](Type leaf) { return leaf->is(Kind::Function) || leaf->is(Kind::Cell); };
  return approach_.shares && std::ranges::none_of(leavesOf(type), isAlive);
}

const Summary* Summaries::sharedFor(Lessons::Key key, const Symbolics& slots) const {
  for (auto [entry, end] = byKey_.equal_range(key); entry != end; ++entry) {
    const Symbolics& fixed = entry->second->fixed;
    bool fits = !fixed[0] || areSame(fixed[0]->parts, slots[0]->parts);
    for (std::size_t i = 1; i < slots.size(); ++i)
      fits = fits && (!fixed[i] || areSame(fixed[i], slots[i]));
    if (fits) return entry->second;
  }
  return nullptr;
}

/// Returns what the written ones hold.
Symbolics Summaries::findCells(Summary& summary, const Path& path) const {
  Symbolics contents;
  Symbolics reached = summary.fixed;
  visitOpen(reached, [&](const Symbolic& value) {
    if (!value->is(Node::Form::Location)) return;
    const Symbolic& content = path.store.at(value->index);
    const bool written = lessons_.written.contains({summary.key, value->site});
    summary.cells.push_back({value, written ? nullptr : content});
    (written ? contents : reached).push_back(content);
  });
  return contents;
}

const Summary& Summaries::summarise(Lessons::Key key, Symbolics slots, const Path& path) {
  const Function* function = slots[0]->function;
  Summary& summary = all_.emplace_back(Summary{key, slots});
  bool deep = false;
  for (std::size_t i = 0; i < slots.size(); ++i) {
    if (function != nullptr && (i == 0 || !varies(key, i, slots[i]->type))) continue;
    summary.fixed[i] = nullptr;
    deep =
        deep || involves(slots[i]->type, {Kind::Function}) ||
        (approach_.elements && !std::ranges::all_of(leavesOf(slots[i]->type), &TypeNode::isPlain));
  }
  const Symbolics contents = findCells(summary, path);
  summary.loops = function != nullptr && function->loops && !approach_.shares;
  if (function != nullptr && (slots[0]->index == 0 || summary.loops)) {
    // What a function or an element is like may depend on where the recursion began.
    Node callee = *slots[0];
    callee.index = executor_.newIndex();
    if (summary.loops || (deep && !approach_.shares)) {
      callee.context = vocabulary_.variablesIn(termsIn(slots + contents));
    }
    summary.fixed[0] = share(std::move(callee));
  }
  Symbolics given = summary.fixed;
  for (const Summary::Cell& cell : summary.cells) given.push_back(cell.content);
  summary.context = vocabulary_.variablesIn(termsIn(given));
  if (function != nullptr) byFamily_[{summary.fixed[0]->index, key}] = &summary;
  byKey_.emplace(key, &summary);
  makeRows(summary, slots, contents);
  // Only a summary that serves this one use can count on the way that led to it.
  const bool own = function != nullptr && !approach_.shares;
  encodeBody(summary, {.background = !own                   ? Trail<z3::expr>()
                                     : slots[0]->index != 0 ? path.background
                                                            : backgroundOf(summary, path),
                       .call = own ? path.call : nullptr});
  return summary;
}

void Summaries::makeRows(Summary& summary, const Symbolics& slots, const Symbolics& contents) {
  const Function* function = slots[0]->function;
  const std::string name = function == nullptr ? "apply" : function->label;
  Types arguments;
  std::vector<std::string> labels;
  for (std::size_t i = 0; i < slots.size(); ++i) {
    if (summary.fixed[i]) continue;
    arguments.push_back(slots[i]->type);
    labels.push_back(function == nullptr ? "x" : function->parameters[i - 1].name);
  }
  Types cells;
  for (const Symbolic& content : contents) cells.push_back(content->type);
  for (const auto& [location, content] : summary.cells) {
    if (!content) labels.push_back(executor_.nameOf(*location));
  }
  Sorts context = sortsOf(summary.context);
  summary.entry = templates_.newRow(name + " in", context, arguments + cells);
  summary.entry.labels = std::move(labels);
  summary.entry.role = Fact::Role::Entry;
  if (!summary.loops) context = std::move(context) + templates_.measuresOf(arguments + cells);
  const Type result = resultAfter(slots[0]->type, slots.size() - 1);
  summary.exit = templates_.newRow(name + " out", context, Types{result} + cells);
  if (templates_.hasHandlers()) {
    summary.raise = templates_.newRow(name + " raise", context, templates_.typesOfRaise() + cells);
  }
}

/// Returns the values of the row that are not those of cells.
Symbolics Summaries::assumeWithCells(const Summary& summary, const Row& row, const Exprs& context,
                                     Path& path) {
  Symbolics values = subtyping_.assume(row, context, path);
  for (const auto& [location, content] : summary.cells | std::views::reverse) {
    path.store[location->index] = content ? content : values.back();
    if (!content) values.pop_back();
  }
  return values;
}

std::optional<Symbolics> Summaries::contentsOf(const Summary& summary, const Path& path) {
  Symbolics contents;
  for (const auto& [location, content] : summary.cells) {
    const auto now = path.store.find(location->index);
    if (now == path.store.end() && !lessons_.changed) throw Overwhelmed("a cell is out of reach");
    if (now == path.store.end()) return std::nullopt;
    if (!content) contents.push_back(now->second);
    if (content && !areSame(content, now->second))
      lessons_.learn(lessons_.written, {summary.key, location->site});
  }
  return contents;
}

Trail<z3::expr> Summaries::backgroundOf(const Summary& summary, const Path& path) const {
  Trail<z3::expr> background = path.background;
  const auto isInContext = [&](const z3::expr& variable) {
    return contains(summary.context, variable);
  };
  path.facts.find(
      [&](const Fact& fact) {
        if (fact.role < Fact::Role::Call &&
            std::ranges::all_of(vocabulary_.variablesIn({fact.formula}), isInContext))
          background.add(fact.formula);
        return false;
      },
      vocabulary_.hasBounds() ? kFactsInTheBackground : 0);
  return background;
}

void Summaries::encodeBody(const Summary& summary, Path path) {
  const Symbolics varying = assumeWithCells(summary, summary.entry, summary.context, path);
  Exprs context = summary.context;
  if (!summary.loops) {
    context = std::move(context) +
              subtyping_.measuresOf(varying + contentsOf(summary, path).value(), path);
  }
  Symbolics slots = summary.fixed;
  auto next = varying.begin();
  for (Symbolic& slot : slots) slot = slot ? slot : *next++;
  if (slots[0]->function != nullptr && slots[0]->function->counts)
    vocabulary_.unbound(slots[1]->term());
  const Symbolics arguments(slots.begin() + 1, slots.end());
  const auto [returned, thrown] = executor_.catching([&] {
    if (summary.fixed[0]) {
      Node closure = *slots[0];
      closure.arguments = arguments;
      return executor_.enter(share(std::move(closure)), path);
    }
    Outcomes results;
    for (const auto& [after, closure] : subtyping_.unfold(*slots[0], path)) {
      collect(results, executor_.apply(closure, arguments, after));
    }
    return results;
  });
  const auto leave = [&](const Row& row, const Symbolics& values, const Path& after) {
    if (const auto contents = contentsOf(summary, after))
      subtyping_.assure(row, context, values + *contents, after);
  };
  for (const auto& [after, result] : returned) leave(summary.exit, {result}, after);
  for (const auto& [after, origin, exception] : thrown) {
    lessons_.learn(lessons_.raising, summary.key);
    leave(summary.raise, {origin, exception}, after);
  }
}

Outcomes Summaries::use(const Summary& summary, const Symbolics& slots, bool inner,
                        const Path& path) {
  Symbolics varying;
  for (std::size_t i = 0; i < slots.size(); ++i) {
    if (!summary.fixed[i]) {
      varying.push_back(slots[i]);
    } else if (i > 0 && !areSame(summary.fixed[i], slots[i])) {
      lessons_.learn(lessons_.varying, {summary.key, i});
    }
  }
  const std::optional<Symbolics> contents = contentsOf(summary, path);
  if (!contents) return {};
  varying = std::move(varying) + *contents;
  subtyping_.assure(summary.entry, summary.context, varying, path);
  if (summary.loops && inner) return {};
  const Exprs context =
      summary.context + (summary.loops ? Exprs() : subtyping_.measuresOf(varying, path));
  if (lessons_.raising.contains(summary.key)) {
    Path after = path;
    const Symbolics raised = assumeWithCells(summary, summary.raise, context, after);
    executor_.rethrow({std::move(after), raised[0], raised[1]});
  }
  Path after = path;
  Symbolic result = assumeWithCells(summary, summary.exit, context, after).front();
  return {{std::move(after), std::move(result)}};
}

}  // namespace cinch::verifier::symbolic
