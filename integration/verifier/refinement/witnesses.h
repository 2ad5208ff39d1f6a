// The findings of one check, and the runs that give them witnesses. A place has one only once its
// text has been read and run as `cinch run` would.
#pragma once

#include "integration/verifier/checking/options.h"
#include "integration/verifier/lambda/inputs.h"

namespace cinch::lambda {

using verifier::Budget;
using verifier::Clock;
using verifier::Finding;

/// What a check asks of the source language.
struct Notation {
  /// One line.
  std::function<std::string(const Input&)> textOf;
  /// The place of the program at which the input with this text fails, or null.
  std::function<const Place*(const std::string& text, const Limits&)> replay;
};

class Witnesses {
 public:
  Witnesses(const Program& program, const Notation& notation, const verifier::CheckOptions& options,
            std::vector<Finding> known, const verifier::Observer& observer);

  bool has(const Place* place) const { return positions_.contains(place); }
  Finding& findingAt(const Place* place) { return findings[positions_.at(place)]; }
  std::size_t positionOf(const Place* place) const { return positions_.at(place); }
  /// Whether a witness would be news. One that `wraps` an integer holds its place open for a time,
  /// in case there is one that does not.
  bool isWanted(const Place* place, bool wraps) const;

  void runSuspects();
  /// Makes at most `count` random runs, of at most `steps` each.
  void test(std::size_t count, std::int64_t steps, const Budget& budget);
  /// Runs a few of the inputs on which those ran out of steps for far longer.
  void persevere(const Budget& budget);
  std::size_t tests() const { return generator_.count(); }
  /// Runs `input` for at most `steps`, and makes a witness of it if it fails.
  void tryOut(const Input& input, const std::string& method, std::int64_t steps);
  /// If the program has only one run and that ends: where it fails, or null.
  std::optional<const Place*> onlyRun(const Budget& budget);

  std::vector<Finding> findings;

 private:
  /// `steps` is about how many its run takes.
  void submit(const std::string& text, const std::string& method, std::int64_t steps, bool wraps);

  const Program& program_;
  const Notation& notation_;
  const verifier::CheckOptions& options_;
  const verifier::Observer& observer_;
  std::map<const Place*, std::size_t> positions_;
  Generator generator_;
  /// By the largest number in each.
  std::map<mpz_class, Input> abandoned_;
};

}  // namespace cinch::lambda
