#include "integration/languages/ocaml/ocaml.h"

#include "integration/languages/ocaml/lowering/lowering.h"
#include "integration/languages/ocaml/notation.h"
#include "integration/languages/ocaml/syntax/parser.h"
#include "integration/languages/ocaml/typing/typer.h"
#include "integration/verifier/engines/refinement/descriptions.h"
#include "integration/verifier/stages.h"

namespace cinch::ocaml {
namespace {

using verifier::CallResult;
using verifier::CheckOptions;
using verifier::Place;

constexpr std::string_view kPrelude =
#include <ocaml_prelude.inc>
    ;
// The offsets of a call and of the prelude come after those of any program.
constexpr std::size_t kCallBase = 2 * kMaxInputBytes;
constexpr std::size_t kPreludeBase = 4 * kMaxInputBytes;
constexpr std::size_t kPartsShown = 2000;

/// A program in the core, that ends with `call` if there is one and else with its entry points.
class Translation {
 public:
  Translation(const Source& source, const verifier::ReadOptions& options, const Source* call)
      : prelude_(parseItems(kPrelude, kPreludeBase, SIZE_MAX)),
        items_(parseItems(source.text(), 0, options.maxNesting)) {
    typer_.addPrelude(prelude_);
    typer_.add(items_);
    Lowering lowering(program, typer_.exceptions(), source, options);
    if (call != nullptr) {
      last = parseCall(call->text(), kCallBase, options.maxNesting);
      typer_.infer(last.expression);
      lowering.run(typer_.definitions(), last.expression);
      link(program);
      return;
    }
    const std::vector<Expr> exported = typer_.exported();
    const EntryPoints entries = entryPointsOf(typer_.definitions(), exported);
    harness = lowering.run(typer_.definitions(), exported, entries);
    link(program);
    for (const auto& [binder, end] : entries.unreached) {
      const auto from = [&](std::size_t offset) {
        return std::ranges::lower_bound(program.places, offset, {}, &Place::offset);
      };
      warnings.push_back(
          {binder->name.offset,
           "nothing calls " + binder->name.last + ", so it is safe whatever it does",
           {from(binder->name.offset), std::max(from(binder->name.offset), from(end))}});
    }
  }

  verifier::Program program;
  Call last;
  Harness harness;
  std::vector<verifier::Warning> warnings;

 private:
  std::vector<Item> prelude_;
  std::vector<Item> items_;
  Typer typer_;
};

/// How many calls of entry points `call` makes. Nothing if it uses the program in any other way
/// than a client can: a call from the cache might otherwise run any function.
std::optional<std::size_t> callsIn(const Expr& call, const Harness& harness) {
  const auto isOwn = [](const Expr& part) {
    return part.binder != nullptr && part.binder->name.offset < kCallBase;
  };
  const bool enters =
      call.is(Expr::Form::Apply) && isOwn(call[0]) &&
      std::ranges::count(harness.entries, notationOf(call[0].name), &Harness::Entry::name) > 0;
  std::optional<std::size_t> count = enters ? 1 : 0;
  forEachPart(call, [&](const Expr& part) {
    if (enters && isOwn(part) && (&part == &call[0] || arrowsIn(part.type) == 0)) return;
    const std::optional<std::size_t> inner = callsIn(part, harness);
    count = count && inner ? std::optional(*count + *inner) : std::nullopt;
  });
  return isOwn(call) || (call.is(Expr::Form::Function) && count != 0) ? std::nullopt : count;
}

class OcamlSubject : public verifier::Subject {
 public:
  OcamlSubject(const Source& source, const verifier::ReadOptions& options)
      : source_(source), options_(options), translation_(source_, options, nullptr) {}

  std::vector<const Place*> places() const override { return translation_.program.places; }
  std::vector<verifier::Warning> warnings() const override { return translation_.warnings; }

  std::string proviso() const override {
    return isApproximate() ? "integers are taken to be unbounded, so the proofs are approximate\n"
                           : "";
  }

  verifier::Stages stages(verifier::Ledger& ledger) const override {
    const verifier::Notation notation{
        [this](const verifier::Input& input) { return notationOf(input, translation_.harness); },
        [this](const std::string& text, const verifier::Limits& limits) {
          return placeOfFailure(text, limits);
        },
        &verifier::kMlSpelling};
    ledger.approximate = isApproximate();
    return stagesFor(translation_.program, verifier::Style::Effects, ledger.open(), notation,
                     ledger);
  }

  CallResult run(const Source& call, const verifier::Limits& limits, const Print& print) override {
    try {
      return execute(Translation(source_, options_, &call), limits, print);
    } catch (const InputError& error) {
      throw InputError(error.what(), error.offset - kCallBase < kCallBase ? error.offset - kCallBase
                                                                          : InputError::kNowhere);
    }
  }

  std::string inferred(const CheckOptions& options,
                       const std::vector<const Place*>& proved) const override {
    return verifier::symbolic::refinementTypesOf(translation_.program, options, proved)
        .value_or("no refinement types were found that say enough\n");
  }

  std::string hornScript(const CheckOptions& options) const override {
    return verifier::symbolic::hornScriptOf({&translation_.program}, options, source_);
  }

 private:
  bool isApproximate() const { return options_.integers == verifier::Integers::Unbounded; }

  static CallResult execute(const Translation& whole, const verifier::Limits& limits,
                            const Print& print) {
    auto next = whole.last.inputs.begin();
    const auto answer = [&](const verifier::Question& question) -> std::optional<verifier::Datum> {
      if (next == whole.last.inputs.end()) return std::nullopt;
      return datumOf(*next++, question.type, whole.program.exception);
    };
    bool inLine = false;
    const auto write = [&](std::string_view text) {
      if (!text.empty()) inLine = !text.ends_with('\n');
      print(text);
    };
    const verifier::Execution execution = verifier::execute(
        whole.program, {}, limits, {.answer = answer, .print = write, .shown = kPartsShown});
    if (inLine) print("\n");
    CallResult result{execution.end, execution.result.type != nullptr ? notationOf(execution.result)
                                                                      : execution.reason};
    if (execution.result.raised) result.text = "exception: " + result.text;
    if (execution.place == nullptr) return result;
    result.place = *execution.place;
    result.inCall = result.place.offset >= kCallBase;
    if (result.inCall) result.place.offset -= kCallBase;
    return result;
  }

  /// Null unless the text is what a client may do, and fails in the program itself.
  const Place* placeOfFailure(const std::string& text, const verifier::Limits& limits) const {
    try {
      const Source call("", text);
      const Translation whole(source_, options_, &call);
      const std::optional<std::size_t> calls = callsIn(whole.last.expression, translation_.harness);
      if (!calls || (*calls > 1 && !translation_.harness.repeats)) return nullptr;
      const CallResult result = execute(whole, limits, [](std::string_view /*printed*/) {});
      if (result.end != verifier::Execution::End::Failed || result.inCall) return nullptr;
      const auto& all = translation_.program.places;
      const auto same = std::ranges::find_if(all, [&](const Place* place) {
        return place->offset == result.place.offset && place->kind == result.place.kind;
      });
      return same == all.end() ? nullptr : *same;
    } catch (const InputError&) {
      return nullptr;
    }
  }

  Source source_;
  verifier::ReadOptions options_;
  Translation translation_;
};

}  // namespace

std::unique_ptr<verifier::Subject> read(const Source& source,
                                        const verifier::ReadOptions& options) {
  return std::make_unique<OcamlSubject>(source, options);
}

}  // namespace cinch::ocaml
