// The part of `Translation` for types.
#include "integration/languages/dminor/lowering/translation.h"

namespace cinch::dminor {
namespace {

/// How far the names of types are looked through, for they may be recursive.
constexpr int kMostNames = 5;

/// The same for two closed types only if they mean the same.
std::string spellingOf(const Node& root) {
  std::string text;
  std::map<std::size_t, std::size_t> variables;
  visit(root, [&](const Node& node) {
    const bool binds = node.is(Form::Variable) || node.is(Form::Let) || node.is(Form::Refinement) ||
                       node.is(Form::Accumulate);
    const std::size_t index =
        binds ? variables.emplace(node.index, variables.size()).first->second : node.index;
    if (node.is(Form::Accumulate)) variables.emplace(node.index + 1, variables.size());
    text += std::to_string(static_cast<int>(node.form)) + " " + std::to_string(node.parts.size()) +
            " " + std::to_string(index) + " ";
    if (!node.isType()) text += node.text + " ";
    if (node.is(Form::Scalar)) text += std::to_string(static_cast<int>(node.value.sort));
    if (node.is(Form::Literal)) text += notationOf(node.value);
    for (const std::string& label : node.labels) text += label + ",";
    text += "\n";
  });
  return text;
}

}  // namespace

const Node* Translation::representativeOf(const Node& type) {
  return freeVariablesOf(type).empty() ? spellings_.emplace(spellingOf(type), &type).first->second
                                       : &type;
}

bool Translation::mayGoWrong(const Node& type) const {
  bool found = false;
  std::set<std::size_t> seen;
  const std::function<void(const Node&)> look = [&](const Node& node) {
    found = found || node.is(Form::Refinement);
    if (node.is(Form::Named) && seen.insert(node.index).second)
      visit(module_.types[node.index].type, look);
  };
  visit(type, look);
  return found;
}

bool Translation::rejectsAbsence(const Node& type, const Shape& shape, int depth) const {
  if (depth > kMostNames || shapes_.isWithin(shape, type)) return false;
  const auto part = [&](std::size_t i) { return rejectsAbsence(type[i], shape, depth); };
  switch (type.form) {
    case Form::Any:
    case Form::Negation: return false;
    case Form::Union: return part(0) && part(1);
    case Form::Intersection:
    case Form::Refinement: return part(0);
    case Form::Named: return rejectsAbsence(module_.types[type.index].type, shape, depth + 1);
    default: return true;
  }
}

Core Translation::callOver(const Node& node, const std::set<std::size_t>& bound,
                           const Code::Key& key, Cores own, Type result, const Context& context,
                           const std::function<Core(const Cores&, Context)>& body,
                           std::vector<std::string> names) {
  std::vector<std::size_t> free;
  std::ranges::set_difference(freeVariablesOf(node), bound, std::back_inserter(free));
  const std::size_t count = own.size();
  names.resize(count, "_");
  for (const std::size_t variable : free) {
    own.push_back(context.variables.at(variable));
    names.push_back(module_.variables[variable]);
  }
  return code_.call(
      key, std::move(own), result,
      [=, mode = context.mode](const Cores& x) {
        Context inner{mode};
        for (std::size_t i = 0; i < free.size(); ++i) inner.variables[free[i]] = x[count + i];
        return body(x, std::move(inner));
      },
      names);
}

Core Translation::test(const Node& type, const Shape& shape, const Core& value,
                       const Context& context) {
  if (shapes_.isWithin(shape, type)) return code_.logical(true);
  const Node* same = representativeOf(type);
  return callOver(type, {}, {type.is(Form::Named) ? "is " + type.text : "is", same, &shape},
                  {value}, code_.truth, context,
                  [this, &type, &shape](const Cores& x, Context inner) {
                    inner.mode = Mode::Testing;
                    return testForm(type, shape, x[0], inner);
                  });
}

Core Translation::testForm(const Node& type, const Shape& shape, const Core& value,
                           Context& context) {
  const auto part = [&](std::size_t i) { return test(type[i], shape, value, context); };
  const auto ifIt = [&](Sort sort, const Rest& then) {
    return data_.when(sort, shape, value, then, [&] { return code_.logical(false); });
  };
  switch (type.form) {
    case Form::Scalar:
      return ifIt(type.value.sort, [&](const Cores& /*payload*/) { return code_.logical(true); });
    case Form::Literal:
      return ifIt(type.value.sort, [&](const Cores& payload) {
        return payload.empty() ? code_.logical(true)
                               : code_.equal(payload[0], data_.payloadOf(type.value)[0]);
      });
    case Form::Literals: {
      Core any = code_.logical(false);
      for (const Node& member : type.parts)
        any = code_.either(testForm(member, shape, value, context), std::move(any));
      return any;
    }
    case Form::CollectionOf:
      return ifIt(Sort::Collection, [&](const Cores& payload) {
        return testAll(type[0], *shape.element, payload[0], context);
      });
    case Form::EntityOf:
      return ifIt(Sort::Entity, [&](const Cores& fields) {
        Core all = code_.logical(true);
        for (std::size_t i = type.labels.size(); i-- > 0;) {
          const Shape& inner = *shape.fields.at(type.labels[i]);
          const Core& content = fields[Representation::positionOf(shape, type.labels[i])];
          all = code_.both(test(type[i], inner, content, context), std::move(all));
          if (inner.sorts.contains(Sort::Absent) && !rejectsAbsence(type[i], inner))
            all =
                Code::choice(data_.isAbsent(inner, content), code_.logical(false), std::move(all));
        }
        return all;
      });
    case Form::Union: return code_.either(part(0), part(1));
    case Form::Intersection: return code_.both(part(0), part(1));
    case Form::Negation: return Code::operate(Operation::Not, code_.truth, part(0));
    case Form::Refinement: return code_.both(part(0), meets(type, shape, value, context));
    default: return test(module_.types[type.index].type, shape, value, context);
  }
}

/// Each element is tested, for any may go wrong.
Core Translation::testAll(const Node& type, const Shape& element, const Core& list,
                          const Context& context) {
  if (shapes_.isWithin(element, type)) return code_.logical(true);
  const Node* same = representativeOf(type);
  return callOver(
      type, {}, {"all", same, &element}, {list}, code_.truth, context,
      [this, &type, &element](const Cores& x, const Context& inner) {
        return code_.matchList(x[0], code_.logical(true), [&](const Core& head, const Core& tail) {
          return code_.with(test(type, element, head, inner), [&](const Core& first) {
            return code_.with(testAll(type, element, tail, inner),
                              [&](const Core& rest) { return code_.both(first, rest); });
          });
        });
      });
}

Core Translation::meets(const Node& refinement, const Shape& shape, const Core& value,
                        Context context) {
  context.mode = Mode::Testing;
  return code_.with(data_.converted(value, shape, shapes_.ofVariable(refinement.index)),
                    [&](const Core& subject) {
                      context.variables[refinement.index] = subject;
                      return operand(refinement, 1, evaluate(refinement[1], context), Sort::Logical,
                                     context);
                    });
}

Core Translation::holds(const Node& type, const Shape& shape, const Core& value,
                        const Context& context) {
  return code_.rescued(test(type, shape, value, context), code_.logical(false));
}

Core Translation::checked(const Node& node, Place::Kind kind, const Node& type, const Shape& shape,
                          const Core& value, const Context& context, Core rest) {
  if (context.mode == Mode::Value || shapes_.isWithin(shape, type)) return rest;
  const Type result = rest.type;
  return Code::choice(holds(type, shape, value, context), std::move(rest),
                      error(node, kind, result, context));
}

/// Induction learns most from a test. Refinement types learn what holds of each element only if the
/// value is built again from elements that have passed.
Core Translation::assumed(const Node& type, const Shape& shape, const Core& value,
                          const Context& context) {
  if (shapes_.isWithin(shape, type)) return value;
  const auto tested = [&] {
    return Code::choice(holds(type, shape, value, context), value, Code::halt(value.type));
  };
  return Code::operate(Operation::Versions, value.type, tested(), tested(),
                       rebuilt(type, shape, value, context, 0));
}

Core Translation::rebuilt(const Node& type, const Shape& shape, const Core& value,
                          const Context& context, int depth) {
  if (shapes_.isWithin(shape, type)) return value;
  const auto never = [&] { return Code::halt(value.type); };
  if (type.is(Form::Named) && depth < kMostNames)
    return rebuilt(module_.types[type.index].type, shape, value, context, depth + 1);
  if (type.is(Form::Refinement)) {
    return code_.with(rebuilt(type[0], shape, value, context, depth), [&](const Core& same) {
      return Code::choice(code_.rescued(meets(type, shape, same, context), code_.logical(false)),
                          same, never());
    });
  }
  if (type.is(Form::CollectionOf)) {
    return data_.when(
        Sort::Collection, shape, value,
        [&](const Cores& payload) {
          return data_.make(shape, Sort::Collection,
                            {rebuiltAll(type[0], *shape.element, payload[0], context, depth)});
        },
        never);
  }
  if (!type.is(Form::EntityOf))
    return Code::choice(holds(type, shape, value, context), value, never());
  return data_.when(
      Sort::Entity, shape, value,
      [&](Cores fields) {
        for (std::size_t i = 0; i < type.labels.size(); ++i) {
          const Shape& inner = *shape.fields.at(type.labels[i]);
          Core& content = fields[Representation::positionOf(shape, type.labels[i])];

          Core passed = rebuilt(type[i], inner, content, context, depth);
          content = inner.sorts.contains(Sort::Absent)
                        ? Code::choice(data_.isAbsent(inner, content), Code::halt(content.type),
                                       std::move(passed))
                        : std::move(passed);
        }
        return data_.make(shape, Sort::Entity, std::move(fields));
      },
      never);
}

Core Translation::rebuiltAll(const Node& type, const Shape& element, const Core& list,
                             const Context& context, int depth) {
  if (shapes_.isWithin(element, type)) return list;
  return callOver(type, {}, {"passed", &type, &element}, {list}, list.type, context,
                  [=, this, &type, &element](const Cores& x, const Context& inner) {
                    return code_.matchList(x[0], Code::construct(x[0].type, 0),
                                           [&](const Core& head, const Core& tail) {
                                             return Code::construct(
                                                 x[0].type, 1,
                                                 {rebuilt(type, element, head, inner, depth),
                                                  rebuiltAll(type, element, tail, inner, depth)});
                                           });
                  });
}

}  // namespace cinch::dminor
