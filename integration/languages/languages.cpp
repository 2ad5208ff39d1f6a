#include "integration/languages/languages.h"

#include <boost/algorithm/string/predicate.hpp>

#include <array>
#include <filesystem>

#include "integration/languages/bosque/bosque.h"
#include "integration/languages/dminor/dminor.h"
#include "integration/languages/ocaml/ocaml.h"

namespace cinch {
namespace {

/// Reading takes over a hundred times the size of a program in memory.
constexpr std::size_t kMegabytes = 2;

constexpr std::array kLanguages{
    verifier::Language{"BosqueIR", ".bsq", bosque::read},
    verifier::Language{"OCaml", ".ml", ocaml::read, true, true, true, kMegabytes},
    verifier::Language{"Dminor", ".m", dminor::read, false, true, false, kMegabytes}};

}  // namespace

const verifier::Language* findLanguage(std::string_view path) {
  for (const verifier::Language& language : kLanguages) {
    if (boost::iends_with(path, language.ending)) return &language;
  }
  return nullptr;
}

const verifier::Language& languageOf(std::string_view path) {
  std::error_code ignored;
  const bool inProject =
      boost::iends_with(path, ".mli") || std::filesystem::is_directory(path, ignored);
  const verifier::Language* language = findLanguage(inProject ? ".ml" : path);
  return language != nullptr ? *language : kLanguages.front();
}

}  // namespace cinch
