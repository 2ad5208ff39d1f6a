// What the commands ask of a program, whichever language it is in.
#pragma once

#include "integration/formats/text/sources.h"
#include "integration/verifier/driver/driver.h"
#include "integration/verifier/driver/warnings.h"
#include "integration/verifier/run/interpreter.h"

namespace cinch::verifier {

struct CallResult {
  Execution::End end = Execution::End::Returned;
  /// The value in the language's notation, or why the call was rejected or abandoned.
  std::string text;
  /// Where it failed, in the program or else in the text of the call.
  Place place;
  bool inCall = false;
};

class Subject {
 public:
  using Print = std::function<void(std::string_view)>;

  virtual ~Subject() = default;

  /// In the order of the text.
  virtual PlaceList places() const = 0;
  /// What makes a proof empty, and can be seen at once.
  virtual std::vector<Warning> warnings() const = 0;
  /// The same, for what takes a solver.
  virtual std::vector<Warning> deeperWarnings(const CheckOptions& /*options*/,
                                              Clock::time_point /*end*/) const {
    return {};
  }
  /// What a proof takes for granted, for the summary. Or nothing.
  virtual std::string proviso() const { return ""; }
  /// For one check, on one thread.
  virtual Stages stages(Ledger& ledger) const = 0;
  /// Throws `InputError`, with an offset into `call`.
  virtual CallResult run(const Source& call, const Limits& limits, const Print& print) = 0;

  /// The types or the invariants by which the `proved` places are safe, in the language's notation.
  virtual std::string inferred(const CheckOptions& /*options*/, const PlaceList& /*proved*/) const {
    return "";
  }
  /// A script of Horn clauses that are satisfiable only if it is safe. Throws `InputError`.
  virtual std::string hornScript(const CheckOptions& options) const = 0;
};

/// What a language whose integers are a machine's does when one leaves their range.
enum class Integers : std::uint8_t {
  Wrap,
  /// It is a failure.
  Checked,
  /// They are taken to have no range, and lengths to have no limit.
  Unbounded,
};

struct ReadOptions {
  /// Anything that nests more deeply is an error.
  std::size_t maxNesting = 0;
  Integers integers = Integers::Wrap;
};

struct Language {
  const char* name;
  /// Of its files, with the dot.
  std::string_view ending;
  /// It may add files that those need. Throws `InputError`.
  std::unique_ptr<Subject> (*read)(Sources& sources, const ReadOptions& options);
  /// Whether its subjects have `Integers::Checked`, and `inferred`.
  bool isMachineLike = false;
  bool infers = false;
  /// Whether a program may have several files, or be a folder.
  bool hasProjects = false;
  /// The size of the largest file that it takes, unless that is zero.
  std::size_t megabytes = 0;
};

/// Works on those of `findings` that are not final.
inline std::vector<Finding> check(const Subject& subject, const CheckOptions& options,
                                  std::vector<Finding> findings, const Observer& observer = {}) {
  return drive([&](Ledger& ledger) { return subject.stages(ledger); }, options, std::move(findings),
               observer);
}

}  // namespace cinch::verifier
