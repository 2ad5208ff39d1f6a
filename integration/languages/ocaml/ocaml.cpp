#include "integration/languages/ocaml/ocaml.h"

#include "integration/languages/ocaml/lowering/lowering.h"
#include "integration/languages/ocaml/notation.h"
#include "integration/languages/ocaml/syntax/parser.h"
#include "integration/languages/ocaml/typing/typer.h"
#include "integration/verifier/refinement/checker.h"
#include "integration/verifier/refinement/descriptions.h"
#include "integration/verifier/symbolic/executor.h"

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
constexpr int kMagnitudeBits = 62;

/// A program in the core, that ends with `call` if there is one and else with `main`.
class Translation {
 public:
  Translation(const Source& source, const verifier::ReadOptions& options, const Source* call) {
    std::vector<Item> prelude = parseItems(kPrelude, kPreludeBase, SIZE_MAX);
    std::vector<Item> items = parseItems(source.text(), 0, options.maxNesting);
    Typer typer;
    typer.addPrelude(prelude);
    typer.add(items);
    Call last;
    if (call != nullptr) {
      last = parseCall(call->text(), kCallBase, options.maxNesting);
    } else if (typer.knows("main")) {
      last.expression = variableOf({"main"});
    }
    typer.infer(last.expression);
    inputs = std::move(last.inputs);
    if (options.overflow) program.range = mpz_class(1) << kMagnitudeBits;
    warnings = Lowering(program, typer.exceptions(), source, options.maxNesting)
                   .run(typer.definitions(), last.expression);
    link(program);
    for (Type type = program.start->body.type; call == nullptr && type->is(Kind::Function);
         type = type->result()) {
      program.inputs.push_back(
          {nameOfInput(last.expression, program.inputs.size()), type->parts[0]});
    }
  }

  lambda::Program program;
  std::vector<Expr> inputs;
  std::vector<verifier::Warning> warnings;

 private:
  std::string nameOfInput(const Expr& main, std::size_t position) const {
    for (const lambda::Function& function : program.functions) {
      const bool isMain = !function.name.empty() && function.offset == main.binder->name.offset;
      if (isMain && position < function.parameters.size())
        return function.parameters[position].name;
    }
    return "input";
  }
};

class OcamlSubject : public verifier::Subject {
 public:
  OcamlSubject(const Source& source, const verifier::ReadOptions& options)
      : source_(source), options_(options), translation_(source_, options, nullptr) {}

  std::vector<const Place*> places() const override { return translation_.program.places; }
  std::vector<verifier::Warning> warnings() const override { return translation_.warnings; }

  std::string proviso() const override {
    return options_.overflow ? ""
                             : "integers are taken to be unbounded; --overflow checks that they "
                               "keep to 63 bits\n";
  }

  void check(const CheckOptions& options, std::vector<verifier::Finding> findings,
             const verifier::Observer& observer) const override {
    const lambda::Notation notation{
        [](const lambda::Input& input) { return notationOf(input); },
        [this](const std::string& text, const verifier::Limits& limits) {
          return placeOfFailure(text, limits);
        }};
    lambda::check(translation_.program, notation, options, std::move(findings), observer);
  }

  CallResult run(const Source& call, const verifier::Limits& limits, const Print& print) override {
    try {
      return execute(call, limits, print);
    } catch (const InputError& error) {
      throw InputError(error.what(), error.offset - kCallBase < kCallBase ? error.offset - kCallBase
                                                                          : InputError::kNowhere);
    }
  }

  std::string inferred(const CheckOptions& options,
                       const std::vector<const Place*>& proved) const override {
    return lambda::refinementTypesOf(translation_.program, options, proved)
        .value_or("no refinement types were found that say enough\n");
  }

  std::string hornScript(const CheckOptions& options) const override {
    try {
      return lambda::hornScriptOf(translation_.program, options, [&](const Place& place) {
        return source_.positionOf(place.offset).line;
      });
    } catch (const lambda::Overwhelmed& obstacle) {
      throw InputError(std::string("the program has no Horn clauses, for ") + obstacle.what());
    }
  }

 private:
  CallResult execute(const Source& call, const verifier::Limits& limits, const Print& print) const {
    const Translation whole(source_, options_, &call);
    auto next = whole.inputs.begin();
    const auto answer = [&](const lambda::Question& question) -> std::optional<lambda::Datum> {
      if (next == whole.inputs.end()) return std::nullopt;
      return datumOf(*next++, question.type);
    };
    bool inLine = false;
    const auto write = [&](std::string_view text) {
      if (!text.empty()) inLine = !text.ends_with('\n');
      print(text);
    };
    const lambda::Execution execution = lambda::execute(whole.program, {}, {answer, write}, limits);
    if (inLine) print("\n");
    CallResult result{execution.end, execution.result.type != nullptr ? notationOf(execution.result)
                                                                      : execution.reason};
    if (execution.place == nullptr) return result;
    if (!result.text.empty()) result.text = "exception: " + result.text;
    result.place = *execution.place;
    result.inCall = result.place.offset >= kCallBase;
    if (result.inCall) result.place.offset -= kCallBase;
    return result;
  }

  /// Null unless the text is a call of `main` on values, and fails in the program itself.
  const Place* placeOfFailure(const std::string& text, const verifier::Limits& limits) const {
    try {
      const Source call("", text);
      if (!isEntry(parseCall(call.text(), 0, options_.maxNesting).expression)) return nullptr;
      const CallResult result = execute(call, limits, [](std::string_view /*printed*/) {});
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

  /// A call from the cache might otherwise run any function, or hand `main` one that fails.
  bool isEntry(const Expr& call) const {
    const std::vector<lambda::Parameter>& inputs = translation_.program.inputs;
    if (inputs.empty()) return call.is(Expr::Form::Tuple) && call.parts.empty();
    if (!call.is(Expr::Form::Apply) || !call[0].is(Expr::Form::Variable) ||
        call[0].name.text() != "main" || call.parts.size() != inputs.size() + 1)
      return false;
    for (std::size_t i = 0; i < inputs.size(); ++i) datumOf(call[i + 1], inputs[i].type);
    return true;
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
