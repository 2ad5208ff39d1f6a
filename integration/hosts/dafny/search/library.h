// The lemmas that proofs may call: the user's own, and new ones, which are proved once a proof
// turns out to need them.
#pragma once

#include <set>

#include "integration/hosts/dafny/search/selection.h"

namespace cinch::dafny {

class Library {
 public:
  Library(Program& own, std::uint64_t ownSeed) : program(own), seed(ownSeed) {}

  /// Dafny has verified it, or will.
  void trust(const Callable& lemma) { trusted_.push_back(&lemma); }
  /// Those that `member` can call with no cycle.
  std::vector<const Callable*> lemmasFor(const Callable& member) const;

  /// A new lemma beside `member` that says `formula`, where that is well formed. Null if it fails a
  /// test.
  const Callable* conjecture(Expr formula, const Callable& member, Model& model);
  /// A copy of a lemma about streams as a `greatest lemma`, which Dafny tries by coinduction.
  const Callable& coinductive(const Callable& lemma);
  /// Gives an invented function a name that is free.
  void adopt(Callable& function);
  bool isNew(const Callable& callable) const {
    return callable.file.empty() && statuses_.contains(&callable);
  }
  /// Whether it may be called. `depth` counts the lemmas that are being proved around this one.
  bool admits(const Callable& lemma, verifier::Clock::time_point end, int depth);
  /// Dafny has not accepted its proof. It gets a fuller one, once. Returns whether it has.
  bool reject(const Callable& lemma, verifier::Clock::time_point end);

  /// Whether neither it nor a new lemma that it calls has been rejected.
  bool isSound(const Callable& lemma) const;

  /// The new lemmas and functions that `proof` rests on, each after those that it uses.
  std::vector<const Callable*> newcomersIn(const Proof& proof) const;

  Program& program;
  const std::uint64_t seed;
  /// The user's member that is being proved. No new lemma may lead back to it.
  const Callable* purpose = nullptr;
  /// Of the new lemmas, and of the members that have one.
  std::map<const Callable*, Proof> proofs;

 private:
  enum class Status : std::uint8_t { Open, Busy, Proved, Failed };

  bool reaches(const Callable& from, const Callable& to, std::set<const Callable*>& seen) const;
  std::string freeName(const std::vector<std::string>& words) const;
  std::string nameFor(const Callable& lemma) const;

  std::vector<const Callable*> trusted_;
  std::vector<const Callable*> conjectures_;
  std::map<const Callable*, Status> statuses_;
  std::map<const Callable*, std::size_t> failedAmong_;
  std::set<const Callable*> widened_;
  std::map<std::pair<Expr, std::string>, const Callable*> byFormula_;
};

}  // namespace cinch::dafny
