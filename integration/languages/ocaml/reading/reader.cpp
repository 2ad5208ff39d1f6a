// The part of `Reader` for units, and for finding what a path stands for.
#include "integration/languages/ocaml/reading/reader.h"

namespace cinch::ocaml {
namespace {

using verifier::Kind;

constexpr std::string_view kStandardPrefix = "Stdlib__";

/// An input of a call, which has no type.
Expr inputOf(const Json& node) {
  static const std::map<std::string, Expr::Form> kForms{{"constant", Expr::Form::Constant},
                                                        {"variable", Expr::Form::Variable},
                                                        {"apply", Expr::Form::Apply},
                                                        {"tuple", Expr::Form::Tuple},
                                                        {"array", Expr::Form::Array},
                                                        {"record", Expr::Form::Record},
                                                        {"constructor", Expr::Form::Constructor},
                                                        {"function", Expr::Form::Function},
                                                        {"unknown", Expr::Form::Unknown}};
  Expr input{kForms.at(node[0]), kCallBase + node[2].get<std::size_t>()};
  for (const Json& part : node[3]) input.parts.push_back(inputOf(part));
  if (input.is(Expr::Form::Constant)) input.literal = literalOf(node[4]);
  if (input.is(Expr::Form::Variable) || input.is(Expr::Form::Constructor)) input.name = node[4];
  if (input.is(Expr::Form::Record)) input.labels = node[4].get<std::vector<std::string>>();
  return input;
}

}  // namespace

Reader::Reader(const Exporter& exporter, Json reply, const Bundle& bundle, Sources& sources)
    : exporter_(exporter) {
  for (const auto& [name, kind] : {std::pair{"int", Kind::Int},
                                   {"bool", Kind::Bool},
                                   {"char", Kind::Char},
                                   {"float", Kind::Float},
                                   {"string", Kind::String},
                                   {"array", Kind::Array},
                                   {"unit", Kind::Data},
                                   {"exn", Kind::Data}}) {
    predefined_[name] = &declarations_.emplace_back(Declaration{name, kind});
  }
  predefined_["exn"]->isExtensible = true;
  predefined_["unit"]->alias = &types_.emplace_back(Ty{Ty::Form::Tuple});
  Scope& scope = scopeFor(exporter.prelude(), Origin::Prelude);
  if (scope.reply->json.contains("error"))
    throw InputError("this OCaml rejects Cinch's prelude: " + scope.reply->json["error"].dump());
  prelude_ = &readModule(scope.reply->json["units"][0]["module"],
                         {&scope, &offsets_.emplace_back(Offsets{kLibraryBase}), &library_});
  preludeValue({"Unchecked", "built_in"}, 0);
  program_ = &scopeFor(std::move(reply), Origin::Program);
  const Json& all = program_->reply->json["units"];
  std::vector<Setting> settings;
  for (const Json& unit : all) settings.push_back(addUnit(unit, bundle, sources));
  // A unit may export an alias of one that comes later.
  for (std::size_t i = 0; i < all.size(); ++i) addInterface(all[i], units_[i], bundle, settings[i]);
}

Scope& Reader::scopeFor(Json reply, Origin origin, Scope* outer) {
  return scopes_.emplace_back(
      Scope{&replies_.emplace_back(Reply{std::move(reply), origin}), outer});
}

Setting Reader::addUnit(const Json& unit, const Bundle& bundle, Sources& sources) {
  const Offsets& offsets = offsets_.emplace_back(offsetsIn(unit["file"], bundle, sources));
  Unit& made = units_.emplace_back(Unit{unit["name"], unit["needs"], offsets.base});
  const Setting setting{program_, &offsets, &made.block, &own_};
  Module& module = readModule(unit["module"], setting);
  define(Space::Module, unit["ident"], made.name, setting).module = &module;
  if (!bundle.wanted.contains(made.name)) properties_.clear();
  addProperties(made.interface);
  return setting;
}

void Reader::addInterface(const Json& unit, Unit& made, const Bundle& bundle, Setting setting) {
  const bool isSource = bundle.role == Bundle::Role::Files;
  // Dune reaches the units of a library through one that has an alias for each.
  const bool isPublic =
      bundle.role == Bundle::Role::Libraries ? made.name.find("__") == std::string::npos : isSource;
  if (!isPublic || !bundle.wanted.contains(made.name)) return;
  setting.scope = &scopes_.emplace_back(Scope{program_->reply, program_, nullptr, true});
  setting.block = &units_.back().block;
  readExports(unit["exports"],
              {isSource && bundle.wanted.size() == 1 ? "" : made.name + ".",
               {},
               !isSource || unit["sealed"]},
              setting, made.interface);
  addProperties(made.interface);
}

Call Reader::readCall(Json reply) {
  Scope& scope = scopeFor(std::move(reply), Origin::Program, program_);
  const Json& json = scope.reply->json;
  const Offsets& offsets = offsets_.emplace_back(Offsets{kCallBase});
  Call call{read(json["expression"], {.scope = &scope, .offsets = &offsets, .repeats = true})};
  for (const Json& input : json["inputs"]) call.inputs.push_back(inputOf(input));
  return call;
}

Slot& Reader::filled(Slot& slot) {
  if (slot.fill) std::exchange(slot.fill, nullptr)(slot);
  return slot.same != nullptr ? filled(*slot.same) : slot;
}

Slot& Reader::slotOf(Space space, const Json& path, Scope& scope) {
  if (path.is_string()) return globalSlot(space, path, scope);
  if (path.is_number()) {
    const auto ident = path.get<std::size_t>();
    for (const Scope* next = &scope; next != nullptr; next = next->outer) {
      if (const auto found = next->slots.find(ident); found != next->slots.end())
        return filled(*found->second);
    }
    return *(scope.slots[ident] = &slots_.emplace_back());
  }
  Module& first = moduleIn(slotOf(Space::Module, path[0], scope));
  if (path.size() == 2) return memberOf(first, space, path[1]);
  // Only a type is named through an application, so its definitions are not needed.
  Module& argument = moduleIn(slotOf(Space::Module, path[1], scope));
  Module& functor = functorFor(first, argument);
  if (!functor.applications.contains(&argument))
    applied(functor, argument, {&scope, &offsets_.front(), &blocks_.emplace_back()}, 0);
  return slots_.emplace_back(Slot{.module = functor.applications.at(&argument).second});
}

Slot& Reader::globalSlot(Space space, const std::string& name, const Scope& scope) {
  if (space == Space::Type && predefined_.contains(name))
    return slots_.emplace_back(Slot{.type = predefined_.at(name)});
  if (space != Space::Module) return memberOf(*prelude_, space, name);
  if (scope.reply->origin == Origin::Program && own_.members.contains({space, name}))
    return memberOf(own_, space, name);
  if (name == "Stdlib") return slots_.emplace_back(Slot{.module = prelude_});
  if (name.starts_with(kStandardPrefix))
    return memberOf(*prelude_, space, name.substr(kStandardPrefix.size()));
  return memberOf(name.starts_with("Camlinternal") ? *prelude_ : foreign_, space, name);
}

Slot& Reader::memberOf(Module& module, Space space, const std::string& name) {
  Slot*& member = module.members[{space, name}];
  if (member == nullptr && !module.completion.empty()) {
    const auto& real = standardUnit(module.completion).members;
    if (const auto found = real.find({space, name}); found != real.end()) member = found->second;
  }
  if (member == nullptr)
    member = &slots_.emplace_back(Slot{.name = module.path + name, .maker = module.maker});
  return filled(*member);
}

Slot& Reader::define(Space space, const Json& ident, const std::string& name,
                     const Setting& setting) {
  Slot& slot = slots_.emplace_back(Slot{.name = name, .maker = Maker::Known});
  if (!ident.is_null()) setting.scope->slots[ident] = &slot;
  if (setting.module != nullptr) setting.module->members[{space, name}] = &slot;
  return slot;
}

const Binder& Reader::valueIn(Slot& slot) {
  if (slot.value != nullptr) return *slot.value;
  return *(slot.value = &binders_.emplace_back(
               Binder{.name = slot.name,
                      .offset = kLibraryBase,
                      .origin = Origin::Standard,
                      .external = true,
                      .primitive = slot.maker == Maker::Client ? "%opaque" : kUnmodelled}));
}

Module& Reader::moduleIn(Slot& slot) {
  if (slot.module == nullptr)
    slot.module = &modules_.emplace_back(Module{slot.name + ".", {}, slot.maker});
  return *slot.module;
}

Expr Reader::preludeValue(std::initializer_list<const char*> path, std::size_t offset, Ty* type) {
  Module* module = prelude_;
  for (const char* name : std::span(path).first(path.size() - 1))
    module = &moduleIn(memberOf(*module, Space::Module, name));
  return use(valueIn(memberOf(*module, Space::Value, std::span(path).back())), offset, type);
}

Module& Reader::standardUnit(const std::string& name) {
  Module*& unit = standard_[name];
  if (unit != nullptr) return *unit;
  const std::string path = name.substr(kStandardPrefix.size()) + ".";
  unit = &modules_.emplace_back(Module{path, {}, Maker::Known});
  Scope& scope = scopeFor(exporter_.standardUnit(name), Origin::Standard);
  if (scope.reply->json.contains("module"))
    readItems(scope.reply->json["module"][1], {&scope, &offsets_.front(), &library_, unit, path});
  return *unit;
}

}  // namespace cinch::ocaml
