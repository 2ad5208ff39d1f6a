#include "integration/languages/dminor/lowering/representation.h"

#include <algorithm>
#include <ranges>

#include "integration/languages/dminor/lowering/formulas.h"

namespace cinch::dminor {
namespace {

bool hasFurtherFields(const Shape& shape) {
  return shape.open && shape.compared;
}

}  // namespace

Type Representation::typeOf(const Shape& shape) {
  if (types_.contains(&shape)) return types_.at(&shape);
  verifier::TypeNode& type = code_.newData("value");
  types_[&shape] = &type;
  std::vector<Layout> layouts{{{shape.sorts.begin(), shape.sorts.end()}}};
  if (holdsItself(shape)) {
    layouts[0].sorts.pop_back();
    layouts.push_back({{Sort::Entity}});
  }
  std::vector<verifier::Constructor> constructors;
  for (Layout& layout : layouts) constructors.push_back(layOut(shape, layout));
  type.constructors = std::move(constructors);
  layouts_[&shape] = std::move(layouts);
  return &type;
}

verifier::Constructor Representation::layOut(const Shape& shape, Layout& layout) {
  verifier::Constructor made{layout.sorts.back() == Sort::Entity ? "entity" : "value"};
  const auto add = [&](Type type, const std::string& label) {
    made.labels.push_back(label);
    made.fields.push_back(type);
    return made.fields.size() - 1;
  };
  if (layout.sorts.size() > 1) add(code_.integer, tagLabelFor(layout.sorts));
  std::optional<std::size_t> number;
  const auto shared = [&] { return number ? *number : *(number = add(code_.integer, "")); };
  for (const Sort sort : layout.sorts) {
    std::vector<std::size_t>& payload = layout.payloads[sort];
    if (sort == Sort::Entity) {
      for (const auto& [label, field] : shape.fields) payload.push_back(add(typeOf(*field), label));
      if (hasFurtherFields(shape)) payload.push_back(shared());
    } else if (sort == Sort::Collection && shape.element != nullptr) {
      payload = {add(code_.listOf(typeOf(*shape.element)), "")};
    } else if (sort > Sort::Null) {
      payload = {sort == Sort::Logical && !number ? add(code_.truth, "") : shared()};
    }
  }
  return made;
}

Core Representation::make(const Shape& shape, Sort sort, Cores payload) {
  const std::vector<Layout>& layouts = layoutsOf(shape);
  const std::size_t constructor = sort == Sort::Entity ? layouts.size() - 1 : 0;
  const auto& [sorts, payloads] = layouts[constructor];
  const std::vector<std::size_t>& own = payloads.at(sort);
  Cores fields;
  for (const Type type : typeOf(shape)->constructors[constructor].fields) {
    const auto given = std::ranges::find(own, fields.size());
    if (given == own.end()) {
      fields.push_back(fields.empty() && sorts.size() > 1
                           ? code_.number(std::ranges::find(sorts, sort) - sorts.begin())
                           : code_.simplest(type));
      continue;
    }
    Core value = std::move(payload[given - own.begin()]);
    fields.push_back(value.type == type
                         ? std::move(value)
                         : Code::choice(std::move(value), code_.number(1), code_.number(0)));
  }
  return Code::construct(typeOf(shape), constructor, std::move(fields));
}

Cores Representation::payloadOf(const Value& value) {
  if (value.is(Sort::Null)) return {};
  if (!value.is(Sort::Text))
    return {value.is(Sort::Logical) ? code_.logical(value.number != 0)
                                    : code_.number(value.number)};
  if (std::ranges::count(texts_, value.text) == 0) texts_.push_back(value.text);
  return {code_.number(std::ranges::find(texts_, value.text) - texts_.begin())};
}

Core Representation::literal(const Shape& shape, const Value& value) {
  return make(shape, value.sort, payloadOf(value));
}

Cores Representation::entityOf(const Shape& shape, const std::map<std::string, Core>& fields) {
  Cores payload;
  for (const auto& [label, field] : shape.fields)
    payload.push_back(fields.contains(label) ? fields.at(label) : make(*field, Sort::Absent, {}));
  if (hasFurtherFields(shape)) payload.push_back(code_.number(0));
  return payload;
}

std::size_t Representation::positionOf(const Shape& shape, const std::string& label) {
  return std::distance(shape.fields.begin(), shape.fields.find(label));
}

Cores Representation::payloadIn(const Layout& layout, Sort sort, const Cores& fields) {
  Cores payload;
  for (const std::size_t position : layout.payloads.at(sort)) payload.push_back(fields[position]);
  if (sort == Sort::Logical && payload[0].type != code_.truth) {
    payload[0] = Code::operate(Operation::Greater, code_.truth, payload[0], code_.number(0));
  }
  return payload;
}

/// A tag out of range counts as the first, so that each datum stands for a value.
Core Representation::cases(const Shape& shape, Core value, const Branch& branch,
                           const std::function<Core()>& otherwise) {
  return code_.match(std::move(value), [&](std::size_t constructor, const Cores& fields) {
    const Layout& layout = layoutsOf(shape)[constructor];
    const std::vector<Sort>& sorts = layout.sorts;
    std::vector<std::pair<std::size_t, Core>> taken;
    for (std::size_t tag = 0; tag < sorts.size(); ++tag) {
      if (std::optional<Core> body = branch(sorts[tag], payloadIn(layout, sorts[tag], fields)))
        taken.emplace_back(tag, std::move(*body));
    }
    const bool whole = taken.size() == sorts.size();
    Core rest = whole ? std::move(taken.front().second) : otherwise();
    for (auto& [tag, body] : taken | std::views::drop(whole ? 1 : 0)) {
      const auto compared = [&](Operation test, std::size_t number) {
        return Code::operate(test, code_.truth, fields[0], code_.number(number));
      };
      rest = Code::choice(tag > 0 ? compared(Operation::Equal, tag)
                                  : code_.either(compared(Operation::AtMost, 0),
                                                 compared(Operation::AtLeast, sorts.size())),
                          std::move(body), std::move(rest));
    }
    return rest;
  });
}

Core Representation::when(Sort sort, const Shape& shape, Core value,
                          const std::function<Core(const Cores&)>& then,
                          const std::function<Core()>& otherwise) {
  return cases(
      shape, std::move(value),
      [&](Sort own, const Cores& payload) {
        return own == sort ? std::optional(then(payload)) : std::nullopt;
      },
      otherwise);
}

Core Representation::takenAs(Sort sort, const Shape& shape, Core value,
                             const std::function<Core(const Cores&)>& then,
                             const std::function<Core()>& otherwise) {
  return code_.match(std::move(value), [&](std::size_t constructor, const Cores& fields) {
    const Layout& layout = layoutsOf(shape)[constructor];
    return layout.payloads.contains(sort) ? then(payloadIn(layout, sort, fields)) : otherwise();
  });
}

Core Representation::isAbsent(const Shape& shape, const Core& value) {
  return code_.call(
      {"absent", &shape, nullptr}, {value}, code_.truth, [this, &shape](const Cores& x) {
        return when(
            Sort::Absent, shape, x[0], [&](const Cores& /*none*/) { return code_.logical(true); },
            [&] { return code_.logical(false); });
      });
}

Core Representation::converted(Core value, const Shape& from, const Shape& to) {
  if (&from == &to) return value;
  const Branch keep = [&](Sort sort, const Cores& payload) {
    return sort < Sort::Collection && to.sorts.contains(sort)
               ? std::optional(make(to, sort, payload))
               : std::nullopt;
  };
  return cases(from, std::move(value), keep, [&] { return code_.simplest(typeOf(to)); });
}

Core Representation::equal(const Shape& left, const Core& a, const Shape& right, const Core& b) {
  const bool scalar = &left != &right || !left.compared;
  const auto no = [this] { return code_.logical(false); };
  const auto byCases = [=, this, &left, &right](const Cores& both) {
    return cases(
        left, both[0],
        [&](Sort sort, const Cores& own) -> std::optional<Core> {
          if (!right.sorts.contains(sort) || (scalar && sort >= Sort::Collection))
            return std::nullopt;
          return when(
              sort, right, both[1],
              [&](const Cores& other) {
                if (sort == Sort::Collection && left.element != nullptr)
                  return equalLists(*left.element, own[0], other[0]);
                Core all = code_.logical(true);
                auto field = left.fields.begin();
                for (std::size_t i = 0; i < own.size(); ++i) {
                  const Shape* shape = sort == Sort::Entity && field != left.fields.end()
                                           ? (field++)->second
                                           : nullptr;
                  all = code_.both(std::move(all), shape == nullptr
                                                       ? code_.equal(own[i], other[i])
                                                       : equal(*shape, own[i], *shape, other[i]));
                }
                return all;
              },
              no);
        },
        no);
  };
  return scalar ? byCases({a, b})
                : code_.call({"equal", &left, nullptr}, {a, b}, code_.truth, byCases);
}

/// A proof may take it that two collections differ only if some one value occurs more often in one.
Core Representation::equalLists(const Shape& element, const Core& a, const Core& b) {
  const auto agree = [this](const Shape* shape, const Core& item, const Core& one,
                            const Core& other) {
    return code_.equal(occurrences(shape, item, one), occurrences(shape, item, other));
  };
  const auto walk = [=, this, &element](const auto& self, Cores lists) -> Core {
    return code_.call({"same counts", &element, nullptr}, std::move(lists), code_.truth,
                      [=, this, &element](const Cores& x) {
                        return code_.matchList(
                            x[0], code_.logical(true), [&](const Core& head, const Core& tail) {
                              return code_.both(agree(&element, head, x[1], x[2]),
                                                self(self, {tail, x[1], x[2]}));
                            });
                      });
  };
  const auto atAnyItem = [&] {
    return code_.with(Code::unknown(typeOf(element)),
                      [&](const Core& item) { return agree(nullptr, item, a, b); });
  };
  return code_.both(code_.equal(length(a), length(b)),
                    Code::operate(Operation::Versions, code_.truth, walk(walk, {a, a, b}),
                                  atAnyItem(), atAnyItem()));
}

Core Representation::occurrences(const Shape* element, const Core& item, const Core& list) {
  return code_.call(
      {"count", list.type, element}, {item, list}, code_.integer, [=, this](const Cores& x) {
        return code_.matchList(x[1], code_.number(0), [&](const Core& head, const Core& tail) {
          return Code::choice(
              element == nullptr ? code_.equal(x[0], head) : equal(*element, x[0], *element, head),
              Code::operate(Operation::Add, code_.integer, code_.number(1),
                            occurrences(element, x[0], tail)),
              occurrences(element, x[0], tail));
        });
      });
}

Core Representation::length(Core list) {
  const Type type = list.type;
  return code_.call(
      {"Count", type, nullptr}, {std::move(list)}, code_.integer, [this](const Cores& x) {
        return code_.matchList(x[0], code_.number(0), [&](const Core& /*head*/, const Core& tail) {
          return Code::operate(Operation::Add, code_.integer, code_.number(1), length(tail));
        });
      });
}

Core Representation::append(Core first, Core second) {
  const Type type = first.type;
  return code_.call({"append", type, nullptr}, {std::move(first), std::move(second)}, type,
                    [=, this](const Cores& x) {
                      return code_.matchList(x[0], x[1], [&](const Core& head, const Core& tail) {
                        return Code::construct(type, 1, {head, append(tail, x[1])});
                      });
                    });
}

Core Representation::isMember(const Core& item, const Core& list) {
  return code_.call(
      {"member", list.type, nullptr}, {item, list}, code_.truth, [this](const Cores& x) {
        return code_.matchList(x[1], code_.logical(false), [&](const Core& head, const Core& tail) {
          return code_.either(code_.equal(x[0], head), isMember(x[0], tail));
        });
      });
}

Core Representation::isSubset(const Core& part, const Core& whole) {
  return code_.call(
      {"subset", part.type, nullptr}, {part, whole}, code_.truth, [this](const Cores& x) {
        return code_.matchList(x[0], code_.logical(true), [&](const Core& head, const Core& tail) {
          return code_.both(isMember(head, x[1]), isSubset(tail, x[1]));
        });
      });
}

/// Induction is told only that it is as long, and has the same elements.
Core Representation::shuffled(const Core& list) {
  const auto isAlike = [&](const Core& other) {
    return code_.both(code_.equal(length(other), length(list)),
                      code_.both(isSubset(other, list), isSubset(list, other)));
  };
  return Code::operate(Operation::Versions, list.type, permuted(list),
                       code_.some(list.type, isAlike, std::identity()), permuted(list));
}

Core Representation::permuted(Core list) {
  const Type type = list.type;
  return code_.call({"shuffle", type, nullptr}, {std::move(list)}, type, [=, this](const Cores& x) {
    return code_.matchList(x[0], Code::construct(type, 0), [&](const Core& head, const Core& tail) {
      return inserted(head, permuted(tail));
    });
  });
}

/// At any position.
Core Representation::inserted(const Core& item, Core list) {
  const Type type = list.type;
  return code_.call({"insert", type, nullptr}, {item, std::move(list)}, type,
                    [=, this](const Cores& x) {
                      const Core first = Code::construct(type, 1, x);
                      return code_.matchList(x[1], first, [&](const Core& head, const Core& tail) {
                        return Code::choice(Code::unknown(code_.truth), first,
                                            Code::construct(type, 1, {head, inserted(x[0], tail)}));
                      });
                    });
}

std::optional<Value> Representation::valueOf(const verifier::Datum& datum,
                                             const Shape& shape) const {
  const auto& [sorts, payloads] = layouts_.at(&shape)[datum.number.get_ui()];
  const mpz_class tag = sorts.size() == 1 ? 0 : datum.parts[0].number;
  const Sort sort = sorts[tag > 0 && tag < sorts.size() ? tag.get_ui() : 0];
  const std::vector<std::size_t>& payload = payloads.at(sort);
  const mpz_class number = payload.empty() ? 0 : datum.parts[payload.back()].number;
  const Value token{Sort::Integer, number};
  if (sort == Sort::Absent) return std::nullopt;
  if (sort == Sort::Text)
    return Value{sort, 0,
                 number >= 0 && number < texts_.size() ? texts_[number.get_ui()]
                                                       : "text " + number.get_str()};
  if (sort < Sort::Collection)
    return sort == Sort::Logical ? logical(number > 0) : Value{sort, number};
  if (sort == Sort::Collection) {
    if (shape.element == nullptr) return collectionOf(number == 0 ? Values() : Values{token});
    Values items;
    for (const verifier::Datum* rest = &datum.parts[payload[0]]; !rest->parts.empty();
         rest = &rest->parts[1]) {
      const std::optional<Value> item = valueOf(rest->parts[0], *shape.element);
      if (!item) return std::nullopt;
      items.push_back(*item);
    }
    return collectionOf(std::move(items));
  }
  std::vector<std::pair<std::string, Value>> fields;
  auto position = payload.begin();
  for (const auto& [label, field] : shape.fields) {
    if (const std::optional<Value> value = valueOf(datum.parts[*position++], *field))
      fields.emplace_back(label, *value);
  }
  std::string further = "other";
  while (shape.fields.contains(further)) further += "_";
  if (hasFurtherFields(shape) && number != 0) fields.emplace_back(further, token);
  return dminor::entityOf(std::move(fields));
}

}  // namespace cinch::dminor
