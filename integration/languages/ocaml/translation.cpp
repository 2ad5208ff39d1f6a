#include "integration/languages/ocaml/translation.h"

#include "integration/formats/text/encoding.h"
#include "integration/languages/ocaml/notation.h"
#include "integration/languages/ocaml/outside/client.h"

namespace cinch::ocaml {
namespace {

using verifier::CallResult;
using verifier::Place;

constexpr std::size_t kPartsShown = 2000;

/// Without the position, which a diagnostic gives in its own way.
std::string messageOf(const Json& complaint) {
  constexpr std::string_view kLabel = "Error: ";
  std::string text = complaint["error"];
  if (const std::size_t label = text.find(kLabel); label != std::string::npos)
    text.erase(0, label + kLabel.size());
  return text.substr(0, text.find_last_not_of(" \n") + 1);
}

/// Where the compiler stops at a name for its encoding, its own message does not say so.
void requireUtf8Name(const Sources::File& file, std::size_t offset) {
  const std::string_view rest = std::string_view(file.source.text()).substr(offset - file.base);
  const auto isInName = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '\'' || c > '~';
  };
  requireUtf8({rest.begin(), std::ranges::find_if_not(rest, isInName)}, offset);
}

Json replyFor(const Bundle& bundle, Exporter& exporter, Sources& sources) {
  Json reply = exporter.ask(bundle.request);
  if (!reply.contains("error")) return reply;
  const std::string file =
      std::ranges::count(bundle.request, reply["file"].get<std::string>()) > 0 &&
              !reply["file"].get_ref<const std::string&>().empty()
          ? reply["file"]
          : reply["unit"];
  if (file.empty()) throw InputError(messageOf(reply));
  const std::size_t offset =
      offsetsIn(file, bundle, sources)
          .of(std::max<std::ptrdiff_t>(reply["offset"].get<std::ptrdiff_t>(), 0));
  requireUtf8Name(sources.fileAt(offset), offset);
  throw InputError(messageOf(reply), offset);
}

Interface interfaceOf(const Translation::Units& units) {
  Interface whole;
  const auto add = [](auto& all, const auto& more) {
    all.insert(all.end(), more.begin(), more.end());
  };
  for (const Reader::Unit* unit : units) {
    add(whole.values, unit->interface.values);
    add(whole.properties, unit->interface.properties);
    add(whole.shared, unit->interface.shared);
    whole.hasClasses = whole.hasClasses || unit->interface.hasClasses;
  }
  return whole;
}

CallResult execute(const verifier::Program& program, const Call& call,
                   const verifier::Limits& limits, const verifier::Subject::Print& print) {
  auto next = call.inputs.begin();
  const auto answer = [&](const verifier::Question& question) -> std::optional<verifier::Datum> {
    if (next == call.inputs.end()) return std::nullopt;
    return datumOf(*next++, question.type, program.exception);
  };
  bool inLine = false;
  const auto write = [&](std::string_view text) {
    if (!text.empty()) inLine = !text.ends_with('\n');
    print(text);
  };
  const verifier::Execution execution = verifier::execute(
      program, {}, limits, {.answer = answer, .print = write, .shown = kPartsShown});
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

/// The property that the assertion at `offset` of a call is about, or null.
const Binder* propertyAt(std::size_t offset, const Expr& code) {
  if (code.is(Expr::Form::Assert) && code.offset == kCallBase + offset &&
      code[0].is(Expr::Form::Apply))
    return code[0][0].binder;
  const Binder* found = nullptr;
  forEachPart(code, [&](const Expr& part) { found = found ? found : propertyAt(offset, part); });
  return found;
}

}  // namespace

Compilation::Compilation(Bundle own, Sources& sources, std::size_t maxNesting)
    : bundle(std::move(own)),
      exporter(maxNesting, bundle.folders),
      reader(exporter, replyFor(bundle, exporter, sources), bundle, sources) {}

Translation::Translation(Compilation& compilation, Units units, const Sources& sources,
                         const verifier::ReadOptions& options)
    : compilation_(compilation), units_(std::move(units)), sources_(sources), options_(options) {
  const Block all = definitions();
  Interface interface = interfaceOf(units_);
  interface.hasGadts = compilation.reader.hasGadts();
  const EntryPoints entries =
      entryPointsOf(all, interface, compilation.bundle.role == Bundle::Role::Files);
  Lowering lowering(program_, compilation.reader.exceptions(), sources, options);
  harness_ = lowerWithClient(lowering, all, interface, entries);
  link(program_);
  for (const Binder* function : entries.unreached) {
    const auto from = [&](std::size_t offset) {
      return std::ranges::lower_bound(program_.places, offset, {}, &Place::offset);
    };
    warnings_.push_back(
        {function->offset,
         "nothing calls " + function->name + ", so it is safe whatever it does",
         {from(function->offset), from(std::max(function->offset, function->end))}});
  }
}

Block Translation::definitions() const {
  Block all = compilation_.reader.library();
  for (const Reader::Unit* unit : units_)
    all.insert(all.end(), unit->block.begin(), unit->block.end());
  return flattened(all);
}

/// A property that no interface lists can be named only inside its unit.
std::unique_ptr<Translation::Run> Translation::runOf(const std::string& call) const {
  const std::scoped_lock lock(compilation_.mutex);
  const Json outside = compilation_.exporter.ask({"call", "", call});
  Json reply = outside;
  for (const Reader::Unit* unit : units_) {
    if (reply.contains("error") && !unit->interface.properties.empty())
      reply = compilation_.exporter.ask({"call", unit->name, call});
  }
  if (reply.contains("error"))
    throw InputError(messageOf(outside), kCallBase + std::max(outside["offset"].get<int>(), 0));
  auto run = std::make_unique<Run>(compilation_.reader.readCall(std::move(reply)));
  Lowering lowering(run->program, compilation_.reader.exceptions(), sources_, options_);
  lowering.start(definitions(), lowering.lower(run->call.expression));
  link(run->program);
  return run;
}

CallResult Translation::run(const std::string& call, const verifier::Limits& limits,
                            const verifier::Subject::Print& print) const {
  try {
    const std::unique_ptr<Run> whole = runOf(call);
    return execute(whole->program, whole->call, limits, print);
  } catch (const InputError& error) {
    const std::size_t offset = error.offset - kCallBase;
    throw InputError(error.what(), offset < kCallBase ? offset : InputError::kNowhere);
  }
}

const Place* Translation::placeOfFailure(const std::string& text,
                                         const verifier::Limits& limits) const {
  try {
    const std::unique_ptr<Run> whole = runOf(text);
    if (!isAllowed(whole->call.expression, harness_)) return nullptr;
    CallResult result = execute(whole->program, whole->call, limits, [](std::string_view) {});
    if (result.end != verifier::Execution::End::Failed) return nullptr;
    if (result.inCall) {
      const Binder* property = propertyAt(result.place.offset, whole->call.expression);
      if (property == nullptr) return nullptr;
      result.place = {Place::Kind::Property, property->offset};
    }
    const auto same = std::ranges::find_if(program_.places, [&](const Place* place) {
      return place->offset == result.place.offset && place->kind == result.place.kind;
    });
    return same == program_.places.end() ? nullptr : *same;
  } catch (const InputError&) {
    return nullptr;
  }
}

}  // namespace cinch::ocaml
