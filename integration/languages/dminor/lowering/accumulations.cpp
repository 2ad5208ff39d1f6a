// The part of `Translation` for `accumulate`. Its value is a fold from the right, over the elements
// in any order unless its steps commute. Its errors are sought on the side, where a run ends either
// way.
#include "integration/languages/dminor/lowering/commutation.h"
#include "integration/languages/dminor/lowering/translation.h"

namespace cinch::dminor {

Translation::Translation(const Analysis& analysis, const Commuting& commuting,
                         const Node& accumulation, const Place& place, bool errors)
    : module_(analysis.module),
      places_(analysis.places),
      shapes_(analysis.shapes),
      commuting_(commuting),
      code_(program),
      data_(code_) {
  std::set<std::size_t> all = freeVariablesOf(accumulation[2]);
  all.erase(accumulation.index);
  all.erase(accumulation.index + 1);
  std::vector<std::size_t> variables{accumulation.index, accumulation.index,
                                     accumulation.index + 1};
  variables.insert(variables.end(), all.begin(), all.end());
  std::vector<verifier::Parameter> inputs;
  for (const std::size_t variable : variables)
    inputs.push_back({module_.variables[variable], data_.typeOf(shapes_.ofVariable(variable))});
  code_.finish(inputs, [&](const Cores& x) {
    Context context{Mode::Value};
    for (std::size_t i = 0; i < x.size(); ++i) context.variables[variables[i]] = x[i];
    const auto tested = [&](const Core& item, const Core& total) {
      Context own{Mode::Testing, context.variables};
      own.variables[accumulation.index] = item;
      own.variables[accumulation.index + 1] = total;
      return evaluate(accumulation[2], own);
    };
    const auto after = [&](const Core& first, const Core& second) {
      if (errors) {
        Core both = code_.with(tested(first, x[2]), [&](const Core& total) {
          return code_.with(tested(second, total),
                            [&](const Core& /*last*/) { return code_.logical(false); });
        });
        return code_.rescued(std::move(both), code_.logical(true));
      }
      return code_.with(step(accumulation, first, x[2], context), [&](const Core& total) {
        return step(accumulation, second, total, context);
      });
    };
    return code_.with(after(x[0], x[1]), [&](const Core& one) {
      return code_.with(after(x[1], x[0]), [&](const Core& other) {
        const Shape& shape = shapes_.of(accumulation);
        return Code::choice(
            errors ? code_.equal(one, other) : data_.equal(shape, one, shape, other),
            code_.logical(true), code_.error(code_.truth, &place));
      });
    });
  });
  program.places = {&place};
}

Core Translation::accumulate(const Node& node, Context& context) {
  return code_.with(evaluate(node[0], context), [&](const Core& source) {
    return code_.with(evaluate(node[1], context), [&](const Core& start) {
      return code_.with(
          operand(node, 0, source, Sort::Collection, context), [&](const Core& items) {
            Core value = fold(node, commuting_.contains(&node) ? items : data_.shuffled(items),
                              start, context);
            if (context.mode == Mode::Value || !isFallible(node, context)) return value;
            const Type type = value.type;
            Core search = code_.with(checkSteps(node, items, start, context),
                                     [&](const Core& /*none*/) { return Code::halt(type); });
            return Code::choice(Code::unknown(code_.truth), std::move(search), std::move(value));
          });
    });
  });
}

/// One that goes wrong leaves the accumulator as it was.
Core Translation::step(const Node& node, const Core& item, const Core& total, Context context) {
  context.mode = Mode::Value;
  context.variables[node.index] = item;
  context.variables[node.index + 1] = total;
  return code_.rescued(evaluate(node[2], context), total);
}

Core Translation::fold(const Node& node, Core items, const Core& start, const Context& context) {
  const Code::Key key{"accumulate", &node, nullptr};
  Core call = callOver(
      node[2], {node.index, node.index + 1}, key, {std::move(items), start}, start.type, context,
      [this, &node](const Cores& x, const Context& inner) {
        return code_.matchList(x[0], x[1], [&](const Core& head, const Core& tail) {
          return code_.with(fold(node, tail, x[1], inner),
                            [&](const Core& total) { return step(node, head, total, inner); });
        });
      },
      {"seen"});
  verifier::Function& function = code_.functionFor(key);
  function.name = module_.variables[node.index + 1];
  function.offset = node.offset;
  return call;
}

/// Whether its step has an error that shapes do not rule out.
bool Translation::isFallible(const Node& node, Context context) {
  const std::pair key(&node, context.mode);
  if (fallible_.contains(key)) return fallible_.at(key);
  for (const std::size_t variable : {node.index, node.index + 1}) {
    context.variables[variable] = {Operation::Variable, data_.typeOf(shapes_.ofVariable(variable))};
  }
  const std::size_t before = errors_;
  evaluate(node[2], context);
  return fallible_[key] = errors_ > before;
}

/// Most steps are safe whatever the accumulator is, and then neither it nor the order matters.
Core Translation::checkSteps(const Node& node, const Core& items, const Core& start,
                             const Context& context) {
  const auto exactly = [&] { return checkEach(node, data_.shuffled(items), &start, context); };
  const auto loosely = [&] { return checkEach(node, items, nullptr, context); };
  const bool plain = commutesPlainly(node) && shapes_.of(node).sorts.size() == 1;
  return Code::operate(Operation::Versions, code_.truth, plain ? loosely() : exactly(),
                       checkAny(node, items, plain ? nullptr : &start, context),
                       plain ? loosely() : exactly());
}

Core Translation::checkStep(const Node& node, const Core& item, Core total, Context context) {
  return code_.with(std::move(total), [&](const Core& known) {
    context.variables[node.index] = item;
    context.variables[node.index + 1] = known;
    return code_.with(evaluate(node[2], context),
                      [&](const Core& /*next*/) { return Code::halt(code_.truth); });
  });
}

/// The step on any element, after any shorter list of elements. It needs no recursion of its own.
Core Translation::checkAny(const Node& node, const Core& items, const Core* start,
                           const Context& context) {
  const Type item = data_.typeOf(shapes_.ofVariable(node.index));
  return code_.some(
      item, [&](const Core& x) { return data_.isMember(x, items); },
      [&](const Core& x) {
        if (start == nullptr) return checkStep(node, x, Code::unknown(typeOf(node)), context);
        const auto isPart = [&](const Core& seen) {
          return code_.both(
              data_.isSubset(seen, items),
              Code::operate(Operation::Less, code_.truth, data_.length(seen), data_.length(items)));
        };
        return code_.some(items.type, isPart, [&](const Core& seen) {
          return checkStep(node, x, fold(node, seen, *start, context), context);
        });
      });
}

/// With no `start`, each step is tried on any accumulator.
Core Translation::checkEach(const Node& node, Core items, const Core* start,
                            const Context& context) {
  const bool exact = start != nullptr;
  Cores own{std::move(items)};
  if (exact) own.push_back(*start);
  const Code::Key key{
      std::string(exact ? "steps" : "each") + (context.mode == Mode::Checked ? "" : " in a type"),
      &node, nullptr};
  return callOver(
      node[2], {node.index, node.index + 1}, key, std::move(own), code_.truth, context,
      [this, &node, exact](const Cores& x, const Context& inner) {
        return code_.matchList(x[0], code_.logical(true), [&](const Core& head, const Core& tail) {
          Core here =
              checkStep(node, head,
                        exact ? fold(node, tail, x[1], inner) : Code::unknown(typeOf(node)), inner);
          return Code::choice(Code::unknown(code_.truth), std::move(here),
                              checkEach(node, tail, exact ? &x[1] : nullptr, inner));
        });
      });
}

}  // namespace cinch::dminor
