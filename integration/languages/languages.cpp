#include "integration/languages/languages.h"

#include <array>

#include "integration/languages/bosque/bosque.h"
#include "integration/languages/dminor/dminor.h"
#include "integration/languages/ocaml/ocaml.h"

namespace cinch {
namespace {

constexpr std::array kLanguages{verifier::Language{"BosqueIR", ".bsq", bosque::read},
                                verifier::Language{"OCaml", ".ml", ocaml::read, true, true},
                                verifier::Language{"Dminor", ".m", dminor::read, false, true}};

}  // namespace

const verifier::Language* findLanguage(std::string_view path) {
  for (const verifier::Language& language : kLanguages) {
    if (path.ends_with(language.ending)) return &language;
  }
  return nullptr;
}

const verifier::Language& languageOf(std::string_view path) {
  const verifier::Language* language = findLanguage(path);
  return language != nullptr ? *language : kLanguages.front();
}

}  // namespace cinch
