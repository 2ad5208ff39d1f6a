// The part of `Reader` for what the outside can name.
#include "integration/languages/ocaml/notation.h"
#include "integration/languages/ocaml/reading/reader.h"

namespace cinch::ocaml {

void Reader::readExports(const Json& exports, Export around, const Setting& setting,
                         Interface& into) {
  for (const Json& one : exports) {
    if (one[0] == "class") {
      into.hasClasses = true;
    } else if (one[0] == "functor") {
      readFunctorExport(one, around, setting, into);
    } else if (one[0] == "exception") {
      for (const Json& field : one[1]) into.shared.push_back(readType(field, *setting.scope));
    } else {
      Export made = around;
      for (std::size_t i = 0; i + 1 < one[1].size(); ++i)
        made.name += one[1][i].get<std::string>() + ".";
      made.name += notationOfName(one[1].back());
      made.isOfAUnit = one[1].size() == 1;
      made.value = read(one[2], setting);
      const Definition* definition = made.value.binder->definition;
      if (definition == nullptr || !definition->isOwn()) {
        into.shared.push_back(made.value.type);
        continue;
      }
      made.value.offset = made.value.binder->offset;
      into.values.push_back(std::move(made));
    }
  }
}

/// It is taken on any argument, unless only the program's own applications of it matter.
void Reader::readFunctorExport(const Json& functor, Export around, const Setting& setting,
                               Interface& into) {
  Module& code = moduleIn(slotOf(Space::Module, functor[1], *setting.scope));
  if (code.code == nullptr || !code.setting.isOwn()) return;
  if (!around.isDeclared && !code.applications.empty()) return;
  Setting inner = setting;
  inner.module = nullptr;
  inner.path = code.path;
  Module& any =
      modules_.emplace_back(Module{functor[6].get<std::string>() + ".", {}, Maker::Client});
  define(Space::Module, functor[2], "", inner).module = &any;
  define(Space::Module, functor[3], "", inner).module = &applied(code, any, inner, 0);
  around.isInFunctor = true;
  readExports(functor[4], around, setting, into);
  Interface given;
  readExports(functor[5], around, setting, given);
  into.shared.insert(into.shared.end(), given.shared.begin(), given.shared.end());
  into.hasClasses = into.hasClasses || given.hasClasses;
}

void Reader::addProperties(Interface& into) {
  for (const auto& [name, binder, type, scope] : std::exchange(properties_, {})) {
    Scope& view = scopes_.emplace_back(Scope{scope->reply, scope, nullptr, true});
    into.properties.push_back({name, use(*binder, binder->offset, readType(*type, view))});
  }
}

}  // namespace cinch::ocaml
