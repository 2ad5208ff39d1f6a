// The part of `Reader` for types and their declarations.
#include "integration/languages/ocaml/reading/reader.h"

namespace cinch::ocaml {

Ty* Reader::readType(const Json& index, Scope& scope) {
  const auto position = index.get<std::size_t>();
  if (const auto known = scope.types.find(position); known != scope.types.end())
    return known->second;
  Reply& reply = *scope.reply;
  const Json& shape = reply.json["types"][position];
  const auto variable = [&](Ty*& known, bool isGeneric) {
    if (known == nullptr) known = &types_.emplace_back(Ty{.isGeneric = isGeneric});
    return scope.types[position] = known;
  };
  if (shape[0] == "variable") return variable(reply.variables[position], shape[1]);
  if (shape[0] == "named" &&
      reply.json["declarations"][shape[2].get<std::size_t>()].contains("local"))
    return variable(reply.locals[shape[2]], false);
  Ty& made = *(scope.types[position] = &types_.emplace_back(Ty{Ty::Form::Opaque}));
  fillType(made, shape, scope);
  return &made;
}

void Reader::fillType(Ty& type, const Json& shape, Scope& scope) {
  const auto& form = shape[0].get_ref<const std::string&>();
  for (const Json& part : shape[1]) type.parts.push_back(readType(part, scope));
  if (form == "named") {
    type.declaration = declarationAt(shape[2], scope);
    type.form = Ty::Form::Named;
  } else if (form == "arrow") {
    type.form = Ty::Form::Arrow;
    type.label = shape[2];
  } else if (form == "tuple") {
    type.form = Ty::Form::Tuple;
  } else if (form == "record") {
    type.form = Ty::Form::Record;
    for (const Json& field : shape[2])
      type.members.push_back({field[0], {type.parts[type.members.size()]}, field[1]});
  } else if (form == "variant") {
    type.form = Ty::Form::Variant;
    auto payload = type.parts.begin();
    for (const Json& tag : shape[2]) {
      type.members.push_back({"`" + tag[0].get<std::string>()});
      if (tag[1]) type.members.back().types.push_back(*payload++);
    }
    type.isClosed = shape[4];
    if (!shape[3].is_null()) (type.row = readType(shape[3], scope))->form = Ty::Form::Row;
  }
}

/// One that Cinch has no definition of is what the compiler says of it.
Declaration* Reader::declarationAt(std::size_t index, Scope& scope) {
  if (const auto known = scope.declarations.find(index); known != scope.declarations.end())
    return known->second;
  const Json& details = scope.reply->json["declarations"][index];
  Slot& slot = slotOf(Space::Type, details["path"], scope);
  if (slot.type != nullptr) {
    return scope.declarations[index] =
               scope.isView && slot.type->isOwn ? viewOf(*slot.type, details, scope) : slot.type;
  }
  Declaration& made = *(scope.declarations[index] = &declarations_.emplace_back());
  // What an abbreviation stands for may go by the same name here.
  if (!details.contains("alias")) slot.type = &made;
  describe(made, details, scope);
  return &made;
}

Declaration* Reader::viewOf(Declaration& declaration, const Json& details, Scope& scope) {
  const bool isShown =
      details.contains("alias") || details.contains("record") || details.contains("constructors");
  const bool isSealed = isShown ? details["private"].get<bool>() : !declaration.isAbstract();
  if (!isShown && (!isSealed || details["open"])) return &declaration;
  Declaration*& view = views_[{&declaration, isSealed}];
  if (view != nullptr) return view;
  Declaration& made = declarations_.emplace_back();
  // An abbreviation may stand for another view of the same type.
  if (isSealed || !details.contains("alias")) view = &made;
  scope.declarations[&details - &scope.reply->json["declarations"][0]] = &made;
  made.viewed = &declaration;
  made.isSealed = isSealed;
  describe(made, details, scope);
  return &made;
}

void Reader::describe(Declaration& declaration, const Json& details, Scope& scope) {
  declaration.name = details["name"];
  for (const Json& parameter : details["parameters"])
    declaration.parameters.push_back(readType(parameter, scope));
  if (details.contains("alias")) declaration.alias = readType(details["alias"], scope);
  if (details.contains("record")) {
    Ty fields;
    fillType(fields, details["record"], scope);
    declaration.isRecord = true;
    declaration.members = std::move(fields.members);
  }
  if (!details.contains("constructors")) return;
  for (const Json& constructor : details["constructors"]) {
    Member member{constructor[0]};
    for (const Json& field : constructor[1]) member.types.push_back(readType(field, scope));
    if (!constructor[2].is_null()) member.result = readType(constructor[2], scope);
    declaration.members.push_back(std::move(member));
  }
}

void Reader::readTypes(const Json& indices, const Setting& setting) {
  Scope& scope = *setting.scope;
  for (const Json& index : indices) {
    const Json& details = scope.reply->json["declarations"][index.get<std::size_t>()];
    const Json& ident = details["path"];
    Slot& slot = define(Space::Type, ident, details["name"], setting);
    if (scope.twin != nullptr && scope.twin->slots.contains(ident)) {
      slot.same = scope.twin->slots.at(ident);
      continue;
    }
    slot.fill = [this, setting, &details](Slot& own) {
      own.type = &declarations_.emplace_back(Declaration{.isOwn = setting.isOwn()});
      describe(*own.type, details, *setting.scope);
      if (setting.origin() == Origin::Prelude && own.type->alias == nullptr)
        own.type->maker = setting.path.empty() ? own.name : setting.path;
    };
  }
}

Slot* Reader::extensionOf(const Json& node, const Ty* type, Scope& scope) {
  Slot& slot = slotOf(Space::Exception, node[5], scope);
  Declaration* extended = headOf(type)->declaration;
  if (slot.maker != Maker::Known || extended == nullptr) return nullptr;
  if (slot.position) return &slot;
  // The outside may have constructors of its own. The prelude declares that of exceptions.
  if (extended->members.empty() && extended != &exceptions())
    extended->members.push_back({"Foreign"});
  extended->isExtensible = true;
  Member member{.name = node[4], .isOwn = slot.isOwn};
  for (const Json& field : node[6]) member.types.push_back(readType(field, scope));
  if (slot.token != nullptr) member.types.push_back(slot.token->type);
  slot.position = extended->members.size();
  extended->members.push_back(std::move(member));
  return &slot;
}

}  // namespace cinch::ocaml
