// The part of `Reader` for structures and functors. A signature hides nothing here.
#include "integration/languages/ocaml/analysis/purity.h"
#include "integration/languages/ocaml/analysis/total_orders.h"
#include "integration/languages/ocaml/reading/reader.h"

namespace cinch::ocaml {
namespace {

bool inspects(std::string_view primitive) {
  static const std::set<std::string_view> kInspecting{
      "%equal",   "%unequal",   "%less",     "%at_most",    "%greater", "%at_least",
      "%compare", "%identical", "%distinct", "%equivalent", "%mutable", "%identity"};
  return kInspecting.contains(primitive);
}

Space spaceNamed(const Json& kind) {
  if (kind == "value") return Space::Value;
  if (kind == "type") return Space::Type;
  return kind == "module" ? Space::Module : Space::Exception;
}

/// Whether values that are equal by structure cannot be told apart, now or later.
bool isPlainKey(Declaration* key) {
  Ty named{.form = Ty::Form::Named, .declaration = key};
  return key != nullptr && std::ranges::none_of(partsOf(&named, true), [](const Ty* part) {
           return part->isVariable() ? !part->isGeneric : isMoreThanData(*part);
         });
}

}  // namespace

void Reader::readItems(const Json& items, const Setting& setting) {
  for (const Json& item : items) readItem(item, setting);
}

void Reader::readItem(const Json& item, const Setting& setting) {
  const auto& form = item[0].get_ref<const std::string&>();
  if (form == "let") {
    if (!setting.isOwn() && setting.module != nullptr) return postponeLet(item, setting);
    readLet(item[1], item[2].get_ref<const Json::array_t&>(), setting);
  } else if (form == "effect") {
    if (setting.isOwn()) addEffect(read(item[1], setting), setting);
  } else if (form == "external") {
    define(Space::Value, item[1], item[2], setting).fill = [=, this, &item](Slot& slot) {
      readExternal(item, slot, setting);
    };
  } else if (form == "types") {
    readTypes(item[1], setting);
  } else if (form == "exception") {
    readException(item, setting);
  } else if (form == "module") {
    Slot& slot = define(Space::Module, item[1], item[2], setting);
    slot.fill = [inner = setting, this, &item](Slot& own) mutable {
      inner.path += own.name + ".";
      own.module = &readModule(item[3], inner);
    };
    // An alias may name a unit that comes later.
    if (setting.isOwn() && item[3][0] != "path") filled(slot);
  } else if (form == "recursive") {
    readRecursiveModules(item[1], setting);
  } else if (form == "open" || form == "include") {
    readInclusion(item, setting);
  } else if (form == "class") {
    Expr code{Expr::Form::Unknown, setting.offsetOf(item[2]), nullptr, {}, "a class"};
    code.isTotal = false;
    for (const Json& part : item[1]) code.parts.push_back(thunkOf(part, setting));
    addEffect(std::move(code), setting);
  } else if (form == "attribute" && !setting.isOwn() && item[1] == "completed_by") {
    setting.module->completion = item[2];
  }
}

void Reader::readExternal(const Json& item, Slot& slot, const Setting& setting) {
  const std::string primitive = item[5];
  Binder& binder =
      newBinder(item[2], setting.offsetOf(item[4]), readType(item[3], *setting.scope), setting);
  slot.value = &binder;
  binder.external = true;
  binder.arity = item[6];
  if (setting.origin() == Origin::Prelude) {
    binder.primitive = primitive;
    if (inspects(primitive)) inspect(binder.type);
    return;
  }
  if (!setting.isOwn() || primitive.starts_with('%') || primitive.starts_with("caml_"))
    binder.primitive = kUnmodelled;
  for (const char* group : {"Trusted", "Primitives"}) {
    Module& meanings = moduleIn(memberOf(*prelude_, Space::Module, group));
    if (binder.primitive.empty() || (setting.isOwn() && meanings.path == "Trusted.")) continue;
    // The prelude has it under the name of the primitive, with a quote for each further type.
    for (std::string name = "_" + primitive.substr(primitive[0] == '%' ? 1 : 0);
         meanings.members.contains({Space::Value, name}); name += "'") {
      const Binder* meaning = &valueIn(memberOf(meanings, Space::Value, name));
      for (const Expr* alias = nullptr; (alias = valueOf(*meaning)) && alias->binder != nullptr;)
        meaning = alias->binder;
      binder.meanings.push_back(meaning);
    }
  }
  if (binder.meanings.empty()) inspect(binder.type);
}

void Reader::readException(const Json& item, const Setting& setting) {
  Slot& slot = define(Space::Exception, item[1], item[2], setting);
  slot.isOwn = setting.isOwn();
  if (!item[3].is_null()) {
    slot.fill = [=, this, &item](Slot& own) {
      own.same = &slotOf(Space::Exception, item[3], *setting.scope);
    };
  } else if (setting.repeats) {
    Expr maker = preludeValue({"Unchecked", "token"}, setting.offsetOf(0));
    Binder& token = newBinder(slot.name, maker.offset, maker.binder->type->parts[1], setting);
    slot.token = &token;
    addDefinition(listOf(Case{patternOf(token), std::nullopt,
                              applicationOf(std::move(maker), Expr{Expr::Form::Tuple})}),
                  setting);
  }
}

void Reader::readInclusion(const Json& item, const Setting& setting) {
  Slot& whole = slots_.emplace_back();
  whole.fill = [=, this, &item](Slot& own) { own.module = &readModule(item[1], setting); };
  Setting inner = setting;
  if (item[0] == "open") inner.module = nullptr;
  if (setting.isOwn()) filled(whole);
  if (setting.isOwn() && inner.module != nullptr) inner.module->arguments.push_back(whole.module);
  for (const Json& name : item[2]) {
    const Space space = spaceNamed(name[0]);
    define(space, name[1], name[2], inner).fill = [this, space, &whole](Slot& own) {
      own.same = &memberOf(*filled(whole).module, space, own.name);
    };
  }
}

/// They know nothing of one another, and so each may be called in any way.
void Reader::readRecursiveModules(const Json& bindings, const Setting& setting) {
  for (const Json& binding : bindings)
    define(Space::Module, binding[1], binding[2], setting).maker = Maker::Unknown;
  std::vector<Module*> bodies;
  for (const Json& binding : bindings) {
    Setting inner = setting;
    inner.path += binding[2].get<std::string>() + ".";
    expose(*bodies.emplace_back(&readModule(binding[3], inner)), setting);
  }
  for (std::size_t i = 0; i < bodies.size(); ++i)
    define(Space::Module, bindings[i][1], bindings[i][2], setting).module = bodies[i];
}

Module& Reader::readModule(const Json& code, const Setting& setting) {
  const Json& form = code[0];
  if (form == "path") return moduleIn(slotOf(Space::Module, code[1], *setting.scope));
  if (form == "apply") {
    Module& argument =
        code[1].size() > 1 ? readModule(code[1][1], setting) : modules_.emplace_back();
    return applied(functorFor(readModule(code[1][0], setting), argument), argument, setting,
                   setting.offsetOf(code[2]));
  }
  Module& module = modules_.emplace_back(
      Module{setting.path, {}, setting.isOwn() ? Maker::Unknown : Maker::Known});
  if (form == "structure") {
    Setting inner = setting;
    inner.module = &module;
    readItems(code[1], inner);
  } else if (form == "functor") {
    module.code = &code;
    module.setting = setting;
  } else if (form == "unpack") {
    addEffect(read(code[1], setting), setting);
  }
  return module;
}

Module& Reader::applied(Module& functor, Module& argument, const Setting& setting,
                        std::size_t offset) {
  const auto earlier = functor.applications.find(&argument);
  Scope& scope = scopes_.emplace_back();
  Module* result = nullptr;
  if (functor.code == nullptr) {
    Expr call{functor.isStandard() ? Expr::Form::Exposure : Expr::Form::Unknown, offset};
    call.name = functor.path.substr(0, functor.path.size() - 1);
    call.isTotal = functor.maker != Maker::Unknown;
    addExposed(argument, setting, call.parts);
    addEffect(std::move(call), setting);
    result = &modules_.emplace_back(Module{setting.path, {}, functor.maker});
  } else {
    Scope& home = *functor.setting.scope;
    scope = {home.reply, &home,
             earlier != functor.applications.end() ? earlier->second.first : nullptr};
    Setting inner{&scope,       functor.setting.offsets, setting.block, nullptr,
                  setting.path, setting.repeats};
    if (setting.isOwn() && !inner.isOwn()) {
      inner.block = &blocks_.emplace_back();
      setting.block->push_back(&definitions_.emplace_back(Definition{.nested = inner.block}));
    }
    define(Space::Module, (*functor.code)[1], "", inner).module = &argument;
    result = &readModule((*functor.code)[2], inner);
    if (!inner.isOwn()) result->arguments.push_back(&argument);
  }
  functor.applications.try_emplace(&argument, &scope, result);
  return *result;
}

Module& Reader::functorFor(Module& functor, Module& argument) {
  if (functor.code == nullptr || functor.setting.origin() != Origin::Prelude) return functor;
  const Json& first = (*functor.code)[2][1][0];
  if (first[0] != "attribute") return functor;
  const auto member = [&](const char* name) {
    return variableOf(valueIn(memberOf(argument, Space::Value, name)), 0);
  };
  const bool holds = isPlainKey(memberOf(argument, Space::Type, "t").type) &&
                     (first[1] == "needs_order"
                          ? isStructuralOrder(member("compare"))
                          : isStructuralEquality(member("equal")) && isPure(member("hash"), 1));
  return holds ? functor : moduleIn(memberOf(standardUnit(first[2]), Space::Module, "Make"));
}

void Reader::addExposed(Module& module, const Setting& setting, std::vector<Expr>& values) {
  for (Module* argument : module.arguments) addExposed(*argument, setting, values);
  if (module.isStandard()) return;
  if (module.code != nullptr) {
    Module& any = modules_.emplace_back(Module{"the argument's ", {}, Maker::Client});
    return addExposed(applied(module, any, setting, 0), setting, values);
  }
  for (const auto& [key, slot] : std::map(module.members)) {
    const Slot& member = key.first == Space::Type ? *slot : filled(*slot);
    if (member.module != nullptr) addExposed(*member.module, setting, values);
    if (member.value != nullptr && member.value->definition != nullptr &&
        member.value->definition->isOwn()) {
      inspect(member.value->type);
      values.push_back(use(*member.value, member.value->offset, member.value->type));
    }
  }
}

void Reader::expose(Module& module, const Setting& setting) {
  Expr exposure{Expr::Form::Exposure};
  addExposed(module, setting, exposure.parts);
  if (!exposure.parts.empty()) addEffect(std::move(exposure), setting);
}

}  // namespace cinch::ocaml
