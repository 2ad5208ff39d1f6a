// The one way in which a place comes to have a witness: an input that fails there is made small and
// written out, and that text is read and run as `cinch run` would. So a 1b rests on no encoding, no
// shrinking and no cache.
#pragma once

#include "integration/verifier/driver/ledger.h"
#include "integration/verifier/driver/spelling.h"
#include "integration/verifier/run/interpreter.h"

namespace cinch::verifier {

/// What a check asks of the source language. It is empty if a run of the program stands for none
/// there.
struct Notation {
  /// One line.
  std::function<std::string(const Input&)> textOf;
  /// The place of the program at which the input with this text fails, or null.
  std::function<const Place*(const std::string& text, const Limits&)> replay;
  const Spelling* spelling = &kCurlySpelling;
};

class Witnesses {
 public:
  /// The program and the ledger must outlive it.
  Witnesses(const Program& own, Notation notation, Ledger& findings)
      : program(own), ledger(findings), notation_(std::move(notation)) {}

  const Spelling& spelling() const { return *notation_.spelling; }
  bool areSought() const { return notation_.textOf && ledger.options.seeksWitnesses; }
  /// Runs `input` for at most `steps`, and makes a witness of it if it fails.
  Execution tryOut(const Input& input, const std::string& method, std::int64_t steps,
                   const Surroundings& surroundings = {});
  /// `steps` is about how many its run takes.
  void submit(const std::string& text, const std::string& method, std::int64_t steps,
              bool wraps = false);
  /// One for the stages of this program, whose datatypes go by their names there.
  z3::context& context();

  const Program& program;
  Ledger& ledger;

 private:
  Notation notation_;
  std::unique_ptr<z3::context> context_;
};

}  // namespace cinch::verifier
