// The part of `Typer` for modules, and for declarations of types, exceptions and externals.
#include <fmt/format.h>

#include <ranges>
#include <set>

#include "integration/formats/text/source.h"
#include "integration/languages/ocaml/typing/typer.h"

namespace cinch::ocaml {

using verifier::Kind;

namespace {

bool inspects(std::string_view primitive) {
  static const std::set<std::string_view> kInspecting{
      "%equal",   "%unequal",   "%less",     "%at_most",    "%greater", "%at_least",
      "%compare", "%identical", "%distinct", "%equivalent", "%mutable", "%identity"};
  return kInspecting.contains(primitive);
}

}  // namespace

Typer::Typer() : exceptions_(&declare("exn", Kind::Data, 0)) {
  for (const auto& [name, kind] : {std::pair{"int", Kind::Int},
                                   {"bool", Kind::Bool},
                                   {"char", Kind::Char},
                                   {"float", Kind::Float},
                                   {"string", Kind::String},
                                   {"array", Kind::Array}}) {
    primitives_[kind] = &declare(name, kind, kind == Kind::Array ? 1 : 0);
  }
  declare("unit", Kind::Data, 0).alias = unifier_.tuple({});
  for (const Declaration& declaration : declarations_)
    scope_.add({Space::Type, declaration.name, nullptr, &declaration});
}

/// Its module `Unchecked` is afterwards known only by a name that no program can write.
void Typer::addPrelude(std::vector<Item>& items) {
  inPrelude_ = true;
  addItems(items);
  inPrelude_ = false;
  scope_.add({.space = Space::Module,
              .name = "%",
              .module = scope_.find(Space::Module, {"Unchecked"}).module});
  scope_.add({Space::Module, "Unchecked"});
}

void Typer::add(std::vector<Item>& items) {
  own_ = addItems(items);
}

std::vector<Expr> Typer::exported() {
  std::vector<Expr> all;
  addExported(own_, {}, all);
  return all;
}

void Typer::addExported(const Entries& entries, std::vector<std::string> modules,
                        std::vector<Expr>& all) {
  for (const Entry& entry : entries) {
    const Name name{entry.name, modules};
    const Entries visible = scope_.candidatesFor(entry.space, name);
    if (visible.empty() || visible[0].binder != entry.binder || visible[0].module != entry.module)
      continue;
    if (entry.binder != nullptr && !entry.binder->inPrelude && !entry.binder->external) {
      infer(all.emplace_back(variableOf({entry.name, modules, entry.binder->name.offset})));
    } else if (entry.module) {
      modules.push_back(entry.name);
      addExported(*entry.module, modules, all);
      modules.pop_back();
    }
  }
}

void Typer::infer(Expr& expression) {
  named_.clear();
  inferred(expression);
}

Entries Typer::addItems(std::vector<Item>& items) {
  Entries defined;
  for (Item& item : items) {
    const std::size_t mark = scope_.mark();
    const std::string& name = item.member.name.last;
    named_.clear();
    switch (item.form) {
      case Item::Form::Let:
        bind(item.bindings);
        for (const Definition& definition : item.bindings.definitions)
          definitions_.push_back(&definition);
        break;
      case Item::Form::Types: addTypes(item); break;
      case Item::Form::Exception:
        mayName_ = false;
        exceptions_->members.push_back(memberOf(item.member));
        mayName_ = true;
        scope_.add(
            {Space::Constructor, name, nullptr, exceptions_, exceptions_->members.size() - 1});
        break;
      case Item::Form::External: addExternal(item); break;
      case Item::Form::Module: {
        module_ = name;
        const auto members = std::make_shared<const Entries>(addItems(item.items));
        scope_.rewind(mark);
        scope_.add({.space = Space::Module, .name = name, .module = members});
        break;
      }
      case Item::Form::Alias:
        scope_.add({.space = Space::Module,
                    .name = name,
                    .module = scope_.find(Space::Module, item.other).module});
        break;
      case Item::Form::Open: scope_.open(item.other); continue;
      case Item::Form::Include: scope_.open(item.other);
    }
    for (const Entry& entry : scope_.rewind(mark)) scope_.add(defined.emplace_back(entry));
  }
  return defined;
}

Declaration& Typer::declare(const std::string& name, Kind kind, std::size_t arity) {
  return declarations_.emplace_back(Declaration{name, kind, unifier_.variables(arity)});
}

void Typer::addTypes(const Item& item) {
  std::vector<Declaration*> group;
  for (const TypeDefinition& definition : item.types) {
    group.push_back(&declare(definition.name.last, Kind::Data, definition.parameters.size()));
    if (definition.alias) unwritten_[group.back()] = &definition;
  }
  const auto showTypes = [&] {
    for (const Declaration* declaration : group)
      scope_.add({Space::Type, declaration->name, nullptr, declaration});
  };
  if (item.recursive) showTypes();
  mayName_ = false;
  for (std::size_t i = 0; i < group.size(); ++i) {
    if (group[i]->alias == nullptr) define(*group[i], item.types[i]);
  }
  mayName_ = true;
  if (!item.recursive) showTypes();
  // Of two with one name in a group, OCaml takes the first.
  for (const Declaration* declaration : group | std::views::reverse) {
    for (std::size_t i = 0; i < declaration->members.size(); ++i) {
      scope_.add({declaration->isRecord ? Space::Field : Space::Constructor,
                  declaration->members[i].name, nullptr, declaration, i});
    }
  }
}

void Typer::define(Declaration& declaration, const TypeDefinition& definition) {
  std::map<std::string, Ty*> outer = std::exchange(named_, {});
  for (std::size_t i = 0; i < definition.parameters.size(); ++i)
    named_[definition.parameters[i].last] = declaration.parameters[i];
  if (definition.alias) {
    unwritten_[&declaration] = nullptr;
    declaration.alias = typeOf(*definition.alias);
    unwritten_.erase(&declaration);
  }
  declaration.isRecord = definition.isRecord;
  if (!definition.alias && definition.members.empty()) {
    declaration.maker = kAbstract;
  } else if (inPrelude_ && (declaration.name == "t" || declaration.name.ends_with("channel"))) {
    declaration.maker = module_;
  }
  std::set<std::string> names;
  for (const MemberSyntax& member : definition.members) {
    if (!names.insert(member.name.last).second) {
      throw InputError(
          fmt::format("two {} are named {}", definition.isRecord ? "fields" : "constructors",
                      member.name.last),
          member.name.offset);
    }
    declaration.members.push_back(memberOf(member));
  }
  named_ = std::move(outer);
}

Member Typer::memberOf(const MemberSyntax& syntax) {
  Member member{syntax.name.last, {}, syntax.isMutable};
  for (const TypeSyntax& type : syntax.types) member.types.push_back(typeOf(type));
  return member;
}

void Typer::addExternal(const Item& item) {
  Binder& binder = binders_.emplace_back(
      Binder{.name = item.member.name, .external = true, .inPrelude = inPrelude_});
  const std::string& primitive = item.other.last;
  unifier_.enter();
  binder.type = typeOf(item.member.types[0]);
  unifier_.leave();
  unifier_.generalise(binder.type, binder.generics);
  for (const TypeSyntax* rest = item.member.types.data(); rest->form == TypeSyntax::Form::Arrow;
       rest = &rest->parts[1]) {
    ++binder.arity;
  }
  if (binder.arity == 0) throw InputError("an external must be a function", binder.name.offset);
  if (inPrelude_) {
    binder.primitive = primitive;
  } else if (primitive.starts_with('%') || primitive.starts_with("caml_")) {
    binder.primitive = kOpaque;
    binder.original = originalOf(binder, primitive);
  }
  if (!inPrelude_ || inspects(primitive)) {
    for (Ty* generic : binder.generics) generic->inspected = binder.original == nullptr;
  }
  scope_.add({Space::Value, binder.name.last, &binder});
}

/// The prelude has it under the name of the primitive, with a quote for each further type.
const Binder* Typer::originalOf(const Binder& external, const std::string& primitive) {
  for (Name name{"_" + primitive.substr(primitive[0] == '%' ? 1 : 0), {"%", "Primitives"}};;
       name.last += "'") {
    const Entries found = scope_.candidatesFor(Space::Value, name);
    if (found.empty()) return nullptr;
    std::vector<Ty*> own;
    std::vector<Ty*> other;
    const Binder* original = found[0].binder;
    if (unifier_.unify(instantiated(external, own), instantiated(*original, other)) !=
        Unifier::Clash::None)
      continue;
    std::set<const Ty*> free;
    for (Ty* variable : own) {
      if (actual(variable)->form == Ty::Form::Variable) free.insert(actual(variable));
    }
    if (free.size() == own.size()) return original;
  }
}

Ty* Typer::typeOf(const TypeSyntax& syntax) {
  const Name& name = syntax.name;
  std::vector<Ty*> parts;
  for (const TypeSyntax& part : syntax.parts) parts.push_back(typeOf(part));
  switch (syntax.form) {
    case TypeSyntax::Form::Tuple: return unifier_.tuple(std::move(parts));
    case TypeSyntax::Form::Arrow: return unifier_.arrow(parts[0], parts[1]);
    case TypeSyntax::Form::Named: break;
    default:
      if (named_.contains(name.last)) return named_.at(name.last);
      if (!mayName_)
        throw InputError("this type variable is unbound in its declaration", name.offset);
      // A variable with a name is one and the same throughout a definition of the top level.
      if (name.last.empty()) return unifier_.variable();
      return named_[name.last] = unifier_.make({.level = std::min(unifier_.level(), 1)});
  }
  const Declaration& declaration = *scope_.find(Space::Type, name).declaration;
  if (declaration.parameters.size() != parts.size()) {
    throw InputError(
        fmt::format("the type constructor {} expects {} argument(s), but is here applied to {}",
                    name.text(), declaration.parameters.size(), parts.size()),
        name.offset);
  }
  if (const auto waiting = unwritten_.find(&declaration); waiting != unwritten_.end()) {
    if (waiting->second == nullptr)
      throw InputError("the type abbreviation " + name.last + " is cyclic", name.offset);
    define(*std::ranges::find(declarations_ | std::views::reverse, &declaration,
                              [](Declaration& own) { return &own; }),
           *waiting->second);
  }
  return unifier_.named(declaration, std::move(parts));
}

}  // namespace cinch::ocaml
