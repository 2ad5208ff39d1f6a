#include "integration/languages/dminor/lowering/representation.h"

#include <array>

namespace cinch::dminor {
namespace {

std::size_t constructorOf(const Shape& shape, Sort sort) {
  return std::distance(shape.sorts.begin(), shape.sorts.find(sort));
}

bool hasFurtherFields(const Shape& shape) {
  return shape.open && shape.compared;
}

bool hasLists(const Shape& shape, std::set<const Shape*>& seen) {
  if (!seen.insert(&shape).second) return false;
  return (shape.element != nullptr && shape.sorts.contains(Sort::Collection)) ||
         (shape.sorts.contains(Sort::Entity) &&
          std::ranges::any_of(shape.fields,
                              [&](const auto& field) { return hasLists(*field.second, seen); }));
}

}  // namespace

Type Representation::typeOf(const Shape& shape) {
  if (types_.contains(&shape)) return types_.at(&shape);
  lambda::TypeNode& type = code_.newData("value");
  types_[&shape] = &type;
  std::vector<lambda::Constructor> constructors;
  for (const Sort sort : shape.sorts) {
    constexpr std::array kNames{"absent",  "null",       "Integer", "Text",
                                "Logical", "collection", "entity"};
    auto& [name, fields, labels] =
        constructors.emplace_back(lambda::Constructor{kNames.at(static_cast<std::size_t>(sort))});
    if (sort == Sort::Entity) {
      for (const auto& [label, field] : shape.fields) {
        labels.push_back(label);
        fields.push_back(typeOf(*field));
      }
    }
    if (sort <= Sort::Null || (sort == Sort::Entity && !hasFurtherFields(shape))) continue;
    labels.emplace_back();
    fields.push_back(sort == Sort::Logical ? code_.truth : code_.integer);
    if (sort == Sort::Collection && shape.element != nullptr)
      fields[0] = code_.listOf(typeOf(*shape.element));
  }
  type.constructors = std::move(constructors);
  return &type;
}

Core Representation::make(const Shape& shape, Sort sort, Cores payload) {
  return Code::construct(typeOf(shape), constructorOf(shape, sort), std::move(payload));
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

Core Representation::cases(const Shape& shape, Core value, const Branch& branch,
                           const std::function<Core()>& otherwise) {
  return code_.match(
      std::move(value),
      [&](std::size_t constructor, const Cores& payload) {
        return branch(*std::next(shape.sorts.begin(), static_cast<std::ptrdiff_t>(constructor)),
                      payload);
      },
      otherwise);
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

Core Representation::isAbsent(const Shape& shape, const Core& value) {
  return when(
      Sort::Absent, shape, value, [&](const Cores& /*none*/) { return code_.logical(true); },
      [&] { return code_.logical(false); });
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
  std::set<const Shape*> seen;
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
  if (scalar) return byCases({a, b});
  return hasLists(left, seen) ? code_.call({"equal", &left, nullptr}, {a, b}, code_.truth, byCases)
                              : code_.equal(a, b);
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

Core Representation::shuffled(Core list) {
  const Type type = list.type;
  return code_.call({"shuffle", type, nullptr}, {std::move(list)}, type, [=, this](const Cores& x) {
    return code_.matchList(x[0], Code::construct(type, 0), [&](const Core& head, const Core& tail) {
      return inserted(head, shuffled(tail));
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

std::optional<Value> Representation::valueOf(const lambda::Datum& datum, const Shape& shape) const {
  const Sort sort = *std::next(shape.sorts.begin(), datum.number.get_si());
  const mpz_class number = datum.parts.empty() ? 0 : datum.parts.back().number;
  const Value token{Sort::Integer, number};
  if (sort == Sort::Absent) return std::nullopt;
  if (sort == Sort::Text)
    return Value{sort, 0,
                 number >= 0 && number < texts_.size() ? texts_[number.get_ui()]
                                                       : "text " + number.get_str()};
  if (sort < Sort::Collection) return Value{sort, number};
  if (sort == Sort::Collection) {
    if (shape.element == nullptr) return collectionOf(number == 0 ? Values() : Values{token});
    Values items;
    for (const lambda::Datum* rest = datum.parts.data(); !rest->parts.empty();
         rest = &rest->parts[1]) {
      const std::optional<Value> item = valueOf(rest->parts[0], *shape.element);
      if (!item) return std::nullopt;
      items.push_back(*item);
    }
    return collectionOf(std::move(items));
  }
  std::vector<std::pair<std::string, Value>> fields;
  auto part = datum.parts.begin();
  for (const auto& [label, field] : shape.fields) {
    if (const std::optional<Value> value = valueOf(*part++, *field))
      fields.emplace_back(label, *value);
  }
  std::string further = "other";
  while (shape.fields.contains(further)) further += "_";
  if (hasFurtherFields(shape) && number != 0) fields.emplace_back(further, token);
  return dminor::entityOf(std::move(fields));
}

}  // namespace cinch::dminor
