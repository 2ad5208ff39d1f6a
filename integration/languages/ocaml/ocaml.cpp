#include "integration/languages/ocaml/ocaml.h"

#include <list>

#include "integration/languages/ocaml/notation.h"
#include "integration/languages/ocaml/translation.h"
#include "integration/verifier/engines/refinement/descriptions.h"
#include "integration/verifier/stages.h"

namespace cinch::ocaml {
namespace {

using verifier::CheckOptions;
using verifier::Place;
using verifier::PlaceList;

/// The units of each program in a compilation.
std::vector<Translation::Units> programsOf(const Compilation& compilation) {
  Translation::Units all;
  std::set<std::string> needed;
  for (const Reader::Unit& unit : compilation.reader.units()) {
    all.push_back(&unit);
    for (const std::string& other : unit.needs) {
      if (other != unit.name) needed.insert(other);
    }
  }
  if (compilation.bundle.role != Bundle::Role::Executables) return {all};
  std::vector<Translation::Units> programs;
  for (const Reader::Unit* root : all) {
    if (needed.contains(root->name)) continue;
    Translation::Units& own = programs.emplace_back();
    std::set<std::string> wanted{root->name};
    for (auto unit = all.rbegin(); unit != all.rend(); ++unit) {
      if (!wanted.contains((*unit)->name)) continue;
      own.insert(own.begin(), *unit);
      wanted.insert((*unit)->needs.begin(), (*unit)->needs.end());
    }
  }
  return programs;
}

class OcamlSubject : public verifier::Subject {
 public:
  OcamlSubject(Sources& sources, const verifier::ReadOptions& options)
      : sources_(sources.name()), options_(options) {
    for (Bundle& bundle : sources.files().empty() ? bundlesIn(sources.name(), sources)
                                                  : std::vector{bundleOf(sources)})
      compilations_.emplace_back(std::move(bundle), sources, options.maxNesting);
    sources_ = sources;
    for (Compilation& compilation : compilations_) {
      for (Translation::Units& units : programsOf(compilation))
        add(translations_.emplace_back(compilation, std::move(units), sources_, options),
            compilation);
    }
    std::ranges::stable_sort(places_, {}, &Place::offset);
  }

  PlaceList places() const override { return places_; }
  std::vector<verifier::Warning> warnings() const override { return warnings_; }

  std::string proviso() const override {
    return isApproximate() ? "integers are taken to be unbounded, so the proofs are approximate\n"
                           : "";
  }

  verifier::Stages stages(verifier::Ledger& ledger) const override {
    ledger.approximate = isApproximate();
    verifier::Stages all;
    for (const Translation& one : translations_) {
      const verifier::Notation notation{
          [&one](const verifier::Input& input) { return notationOf(input, one.harness()); },
          [&one](const std::string& text, const verifier::Limits& limits) {
            return one.placeOfFailure(text, limits);
          },
          &verifier::kMlSpelling};
      std::ranges::move(stagesFor(one.program(), verifier::Style::Effects,
                                  ledger.open(one.program().places), notation, ledger),
                        std::back_inserter(all));
    }
    return all;
  }

  verifier::CallResult run(const Source& call, const verifier::Limits& limits,
                           const Print& print) override {
    return translations_.front().run(call.text(), limits, print);
  }

  std::string inferred(const CheckOptions& options, const PlaceList& proved) const override {
    std::string types;
    for (const Translation& one : translations_) {
      PlaceList own;
      std::ranges::copy_if(proved, std::back_inserter(own), [&](const Place* place) {
        return std::ranges::count(one.program().places, place) > 0;
      });
      types += verifier::symbolic::refinementTypesOf(one.program(), options, own)
                   .value_or("no refinement types were found that say enough\n");
    }
    return types;
  }

  std::string hornScript(const CheckOptions& options) const override {
    std::vector<const verifier::Program*> programs;
    for (const Translation& one : translations_) programs.push_back(&one.program());
    return verifier::symbolic::hornScriptOf(programs, options, sources_);
  }

 private:
  bool isApproximate() const { return options_.integers == verifier::Integers::Unbounded; }

  /// A library is checked for any client. Of its places, an executable has only to catch what it
  /// raises on purpose.
  void add(const Translation& translation, const Compilation& compilation) {
    const bool isLibrary = compilation.bundle.role == Bundle::Role::Libraries;
    std::set<const Place*> repeated;
    for (const verifier::Warning& warning : translation.warnings()) {
      if (compilation.bundle.role == Bundle::Role::Executables &&
          libraryFiles_.contains(sources_.fileAt(warning.offset).base)) {
        repeated.insert(warning.places.begin(), warning.places.end());
      } else {
        warnings_.push_back(warning);
      }
    }
    for (const Place* place : translation.program().places) {
      const std::pair key(place->offset, place->kind);
      const bool isCovered = place->kind != Place::Kind::Exception && libraryPlaces_.contains(key);
      if (!isCovered && !repeated.contains(place)) places_.push_back(place);
      if (isLibrary) libraryPlaces_.insert(key);
    }
    for (const Reader::Unit& unit : compilation.reader.units()) {
      if (isLibrary) libraryFiles_.insert(unit.base);
    }
  }

  Sources sources_;
  verifier::ReadOptions options_;
  std::list<Compilation> compilations_;
  std::list<Translation> translations_;
  PlaceList places_;
  std::vector<verifier::Warning> warnings_;
  std::set<std::pair<std::size_t, Place::Kind>> libraryPlaces_;
  std::set<std::size_t> libraryFiles_;
};

}  // namespace

std::unique_ptr<verifier::Subject> read(Sources& sources, const verifier::ReadOptions& options) {
  return std::make_unique<OcamlSubject>(sources, options);
}

}  // namespace cinch::ocaml
