#include "integration/server/dafny/sorts.h"

#include <fmt/format.h>

#include <algorithm>

namespace cinch::clients::dafny {
namespace {

/// No keyword is left in an erased formula, so one can stand for an unknown sort.
bool isUnknown(const Form& sort) {
  return sort.kind == Form::Kind::Keyword;
}

/// Takes `(par (T ...) X)` apart.
std::pair<Forms, Form> withoutParameters(const Form& form) {
  return form.startsWith("par") ? std::pair(form[1].items, form[2]) : std::pair(Forms(), form);
}

}  // namespace

std::string selectorOf(const FieldOf& field) {
  return fmt::format("{}.{}", field.constructor, field.position);
}

bool isArrow(const Form& type) {
  const std::string& name = headOf(type);
  return name.starts_with("Tclass._System.___h") && name.find("Func") != std::string::npos;
}

Sorts::Sorts(const Program& program, const Forms& prelude) : program_(program) {
  for (const Form& command : prelude) {
    if (command.startsWith("declare-datatype")) {
      addDatatype(command[1].text, command[2]);
    } else if (!command.startsWith("declare-sort")) {
      addFunction(command);
    }
  }
  for (const auto& [name, datatype] : program.datatypes) {
    for (const Constructor& constructor : datatype.constructors) {
      owners_[constructor.name] = name;
      tested_[constructor.tester] = constructor.name;
    }
  }
}

void Sorts::addFunction(const Form& command) {
  const bool generic = command[2].startsWith("par");
  const std::span<const Form> rank = generic ? command[2][2].from(0) : command.from(2);
  Operation function{generic ? command[2][1].items : Forms(), {}, rank[1], rank[0].size() == 0};
  for (const Form& parameter : rank[0].items)
    function.domain.push_back(command.startsWith("declare-fun") ? parameter : parameter[1]);
  operations_[command[1].text] = std::move(function);
}

void Sorts::addDatatype(const std::string& name, const Form& declaration) {
  const auto [parameters, constructors] = withoutParameters(declaration);
  const Form sort = called(name, parameters);
  for (const Form& constructor : constructors.items) {
    Operation builder{parameters, {}, sort, true};
    for (const Form& field : argumentsOf(constructor)) {
      builder.domain.push_back(field[1]);
      operations_[field[0].text] = {parameters, {sort}, field[1]};
    }
    operations_[constructor[0].text] = std::move(builder);
  }
}

void Sorts::declare(const std::string& datatype) {
  if (!datatypes_.try_emplace(datatype).second) return;
  const Datatype& source = program_.datatypes.at(datatype);
  Forms constructors;
  for (const Constructor& constructor : source.constructors) {
    Forms parts{named(constructor.name)};
    for (std::size_t i = 0; i < constructor.fields.size(); ++i)
      parts.push_back(called(selectorOf({constructor.name, i}), {of(constructor.fields[i])}));
    constructors.push_back(listOf(std::move(parts)));
    operations_[constructor.tester] = {
        source.parameters, {called(datatype, source.parameters)}, named("Bool")};
  }
  Form& declaration = datatypes_.at(datatype) = listOf(std::move(constructors));
  if (!source.parameters.empty())
    declaration = filled("(par ?0 ?1)", {listOf(source.parameters), declaration});
  addDatatype(datatype, declaration);
}

Form Sorts::unknown() {
  solutions_.emplace_back();
  return {Form::Kind::Keyword, false, std::to_string(solutions_.size() - 1)};
}

const Form& Sorts::root(const Form& sort) const {
  const Form* current = &sort;
  while (isUnknown(*current) && solutions_[std::stoul(current->text)])
    current = &*solutions_[std::stoul(current->text)];
  return *current;
}

bool Sorts::occurs(const Form& variable, const Form& sort) const {
  return same(variable, root(sort)) || std::ranges::any_of(root(sort).items, [&](const Form& part) {
           return occurs(variable, part);
         });
}

void Sorts::unify(const Form& a, const Form& b) {
  const Form& left = root(a);
  const Form& right = root(b);
  if (same(left, right)) return;
  if (isUnknown(left) && !occurs(left, right)) {
    solutions_[std::stoul(left.text)] = right;
  } else if (isUnknown(right) && !isUnknown(left)) {
    unify(right, left);
  } else if (left.isList() && right.isList() && left.size() == right.size()) {
    for (std::size_t i = 0; i < left.size(); ++i) unify(left[i], right[i]);
  } else {
    throw Unreadable("the sorts differ");
  }
}

Form Sorts::opaque(const std::string& name) {
  return named(*opaque_.insert(name).first);
}

Form Sorts::ofSubset(const Subset& subset, const Form& type) {
  static const Shape kWithin("($Is ?0 ?1)");
  if (subset.variable[1].text != kUniversalSort) return subset.variable[1];
  for (const Form& condition : conjunctsIn(subset.constraint)) {
    const auto base = kWithin.match(condition);
    if (base && same(base->at(0), subset.variable[0]))
      return of(substituted(base->at(1), pairedUp(subset.parameters, argumentsOf(type))));
  }
  const Form isNull = filled("(= ?0 null)", {subset.variable[0]});
  const bool reference =
      anyPart(subset.constraint, [&](const Form& part) { return same(part, isNull); });
  return reference ? named("Ref") : opaque(headOf(type));
}

Form Sorts::of(const Form& type) {
  static const std::map<std::string, Shape> kBuiltIn{{"TInt", Shape("Int")},
                                                     {"TChar", Shape("Int")},
                                                     {"TBool", Shape("Bool")},
                                                     {"TReal", Shape("Real")},
                                                     {"Tclass._System.object?", Shape("Ref")},
                                                     {"TSeq", Shape("(Sequence ?0)")},
                                                     {"TSet", Shape("(Array ?0 Bool)")},
                                                     {"TISet", Shape("(Array ?0 Bool)")},
                                                     {"TMultiSet", Shape("(Array ?0 Int)")},
                                                     {"TMap", Shape("(Array ?0 (Entry ?1))")},
                                                     {"TIMap", Shape("(Array ?0 (Entry ?1))")}};
  const std::string& name = headOf(type);
  // It is a parameter of the datatype that is being declared.
  if (isBound(type)) return type;
  if (name == "TBitvector") return filled("(_ BitVec ?0)", {type[1]});
  const bool datatype = program_.datatypes.contains(name);
  if (!datatype && !isArrow(type) && !kBuiltIn.contains(name)) {
    const auto subset = program_.subsets.find(name);
    if (subset != program_.subsets.end()) return ofSubset(subset->second, type);
    // Such a sort has no parameters, so all instances of the type share it.
    return opaque(name);
  }
  Forms parts;
  for (const Form& argument : argumentsOf(type)) parts.push_back(of(argument));
  if (isArrow(type)) return parts.size() > 1 ? called("=>", std::move(parts)) : opaque(name);
  if (!datatype) return kBuiltIn.at(name).fill(parts);
  declare(name);
  return called(name, std::move(parts));
}

std::optional<Operation> Sorts::operation(const std::string& name) {
  const std::string* tested = constructorTestedBy(name);
  const auto owner = owners_.find(tested != nullptr ? *tested : name);
  if (owner != owners_.end()) declare(owner->second);
  const auto found = operations_.find(name);
  if (found == operations_.end()) return std::nullopt;
  Operation instance = found->second;
  Renaming sorts;
  for (const Form& parameter : instance.parameters) sorts[parameter.text] = unknown();
  instance.domain = substituted(listOf(instance.domain), sorts).items;
  instance.range = substituted(instance.range, sorts);
  return instance;
}

const std::string* Sorts::constructorTestedBy(const std::string& tester) const {
  const auto found = tested_.find(tester);
  return found == tested_.end() ? nullptr : &found->second;
}

Form Sorts::resolved(const Form& form) {
  const Form& known = root(form);
  if (isUnknown(known)) return opaque("Opaque" + known.text);
  if (!known.isList()) return known;
  Forms items;
  for (const Form& item : known.items) items.push_back(resolved(item));
  return listOf(std::move(items));
}

std::string Sorts::declarations() const {
  std::string text;
  for (const std::string& name : opaque_) text += fmt::format("(declare-sort |{}| 0)\n", name);
  std::string heads;
  std::string bodies;
  for (const auto& [name, declaration] : datatypes_) {
    heads += fmt::format("(|{}| {})", name, withoutParameters(declaration).first.size());
    bodies += "\n  " + declaration.str();
  }
  return datatypes_.empty() ? text
                            : text + fmt::format("(declare-datatypes ({}) ({}))\n", heads, bodies);
}

}  // namespace cinch::clients::dafny
