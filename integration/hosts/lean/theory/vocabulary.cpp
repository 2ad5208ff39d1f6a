#include "integration/hosts/lean/theory/vocabulary.h"

namespace cinch::lean {

NLOHMANN_JSON_SERIALIZE_ENUM(Constant::Kind, {{Constant::Kind::Opaque, "opaque"},
                                              {Constant::Kind::Function, "function"},
                                              {Constant::Kind::Method, "method"},
                                              {Constant::Kind::Field, "field"},
                                              {Constant::Kind::Constructor, "constructor"},
                                              {Constant::Kind::Predicate, "predicate"}})

Json Vocabulary::ask(Json request, int milliseconds) {
  request["milliseconds"] = milliseconds;
  send(request);
  const Json reply = receive();
  const Json& declarations = reply.at("declarations");
  declareTypes(declarations);
  for (const Json& declaration : declarations) {
    if (declaration.contains("symbol")) declareConstant(declaration);
    if (!declaration.contains("variable")) continue;
    const Type& own = type(declaration.at("of"));
    const Term variable = bank_.newVariable(declaration.at("name"), own.sort);
    variables_[declaration.at("variable")] = variable;
    variableTypes_[variable] = &own;
  }
  std::vector<SortNode*> datatypes;
  for (const Json& declaration : declarations) {
    if (declaration.contains("type")) addConstructors(declaration, datatypes);
  }
  sealDatatypes(datatypes);
  return reply.at("answer");
}

/// They may refer to one another, so all get their places first.
void Vocabulary::declareTypes(const Json& declarations) {
  std::vector<std::size_t> numbers;
  for (const Json& declaration : declarations) {
    if (!declaration.contains("type")) continue;
    Type& own = types_[numbers.emplace_back(declaration.at("type"))];
    own.name = declaration.at("name");
    own.text = declaration.at("text");
    for (const Json& part : declaration.at("parts")) own.parts.push_back(&types_[part]);
    if (declaration.at("constructors").empty()) continue;
    SortNode* datatype = bank_.newDatatype(own.text, {});
    unsealed_[own.sort = datatype] = datatype;
  }
  for (const std::size_t number : numbers) sortOf(types_.at(number), number);
}

Sort Vocabulary::sortOf(Type& type, std::size_t number) {
  if (type.sort != nullptr) return type.sort;
  if (type.isNat() || type.name == "Int") return type.sort = bank_.intSort();
  if (type.isProp() || type.name == "Bool") return type.sort = bank_.boolSort();
  if (type.name != "->")
    return type.sort = bank_.sort(SortKind::Declared, type.text + "." + std::to_string(number));
  std::vector<Sort> parts;
  for (const Type* part : type.parts) {
    const auto entry = std::ranges::find(types_, part, [](const auto& own) { return &own.second; });
    parts.push_back(sortOf(entry->second, entry->first));
  }
  return type.sort = bank_.sort(SortKind::Function, "=>", parts);
}

void Vocabulary::addConstructors(const Json& declaration, std::vector<SortNode*>& datatypes) {
  Type& own = type(declaration.at("type"));
  for (const Json& written : declaration.at("constructors")) {
    Constant& constructor = constant(written.at("symbol"));
    Alternative& alternative =
        own.constructors.emplace_back(written.at("tag"), constructor.reference);
    std::vector<Field> fields;
    for (const Json& field : written.at("fields")) {
      const Type* data = field.at("type").is_null() ? nullptr : &type(field.at("type"));
      alternative.binders.push_back({field.at("name"), field.at("explicit"), data});
      if (data != nullptr) fields.push_back({field.at("name"), data->sort});
    }
    constructor.symbol = bank_.addConstructor(unsealed_.at(own.sort), constructor.name, fields);
    bySymbol_[constructor.symbol] = &constructor;
  }
  if (!own.constructors.empty()) datatypes.push_back(unsealed_.at(own.sort));
}

void Vocabulary::declareConstant(const Json& declaration) {
  Constant& own = constants_[declaration.at("symbol")];
  own = {.number = declaration.at("symbol"),
         .kind = declaration.at("kind"),
         .name = declaration.at("name"),
         .reference = declaration.at("reference"),
         .library = declaration.at("library"),
         .pattern = declaration.at("template"),
         .result = &type(declaration.at("result"))};
  for (const Json& parameter : declaration.at("parameters"))
    own.parameters.push_back(&type(parameter));
  const auto seals = [&](const Type* part) {
    return part->isSealed() && holds(declaration.at("speaks"), part->name);
  };
  own.sealed = own.library && (seals(own.result) || std::ranges::any_of(own.parameters, seals));
}

const Symbol* Vocabulary::newFunctionFor(const Constant& constant) {
  std::vector<Sort> domain;
  for (const Type* parameter : constant.parameters) domain.push_back(parameter->sort);
  const Symbol* function = bank_.newFunction(constant.name, domain, constant.result->sort);
  bySymbol_[function] = &constant;
  return function;
}

const Constant* Vocabulary::constantOf(const Symbol* symbol) const {
  const auto found = bySymbol_.find(symbol);
  return found == bySymbol_.end() ? nullptr : found->second;
}

const Type* Vocabulary::declaredTypeOf(Term variable) const {
  const auto found = variableTypes_.find(variable);
  return found == variableTypes_.end() ? nullptr : found->second;
}

const Type* Vocabulary::usualTypeOf(Sort sort) const {
  if (sort->isBool()) return &prop_;
  for (const auto& [number, type] : types_) {
    if (type.sort == sort && !type.isNat()) return &type;
  }
  return sort->isInt() ? &nat_ : nullptr;
}

}  // namespace cinch::lean
