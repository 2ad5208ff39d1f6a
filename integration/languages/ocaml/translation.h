// Units of OCaml, as programs of the core.
#pragma once

#include <mutex>

#include "integration/languages/ocaml/outside/harness.h"
#include "integration/languages/ocaml/reading/reader.h"
#include "integration/verifier/driver/subject.h"

namespace cinch::ocaml {

/// What the compiler has made of one bundle. It stays in touch with it, to have calls typed.
struct Compilation {
  /// Throws `InputError`. It adds to `sources` the files that the compiler names.
  Compilation(Bundle own, Sources& sources, std::size_t maxNesting);

  Bundle bundle;
  Exporter exporter;
  Reader reader;
  /// For whoever reads a call, and until that is lowered.
  std::mutex mutex;
};

/// Some units of a compilation, and then whatever the outside may do with them.
class Translation {
 public:
  using Units = std::vector<const Reader::Unit*>;

  /// All that it refers to must outlive it. Throws `InputError`.
  Translation(Compilation& compilation, Units units, const Sources& sources,
              const verifier::ReadOptions& options);

  const verifier::Program& program() const { return program_; }
  const Harness& harness() const { return harness_; }
  const std::vector<verifier::Warning>& warnings() const { return warnings_; }

  // Any thread may use these two.
  /// The units, and then `call`. Throws `InputError`, with an offset into that.
  verifier::CallResult run(const std::string& call, const verifier::Limits& limits,
                           const verifier::Subject::Print& print) const;
  /// Null unless the text is what a client may do, and fails at a place of the program.
  const verifier::Place* placeOfFailure(const std::string& text,
                                        const verifier::Limits& limits) const;

 private:
  struct Run {
    Call call;
    verifier::Program program;
  };

  Block definitions() const;
  std::unique_ptr<Run> runOf(const std::string& call) const;

  Compilation& compilation_;
  Units units_;
  const Sources& sources_;
  verifier::ReadOptions options_;
  verifier::Program program_;
  Harness harness_;
  std::vector<verifier::Warning> warnings_;
};

}  // namespace cinch::ocaml
