// The findings of one check. Each change to one goes through here, and so does all the time that is
// spent on its place.
#pragma once

#include <map>
#include <utility>

#include "integration/verifier/driver/options.h"

namespace cinch::verifier {

class Ledger {
 public:
  using Work = std::function<void(const Budget&)>;

  /// The options and the observer must outlive it.
  Ledger(const CheckOptions& given, std::vector<Finding> findings, const Observer& observer);

  bool has(const Place* place) const { return positions_.contains(place); }
  /// Whether the check is about `place`, and more work is to go into it.
  bool isOpen(const Place* place) const { return has(place) && !(*this)[place].final; }
  PlaceList open(PlaceList places) const;
  PlaceList open() const;
  const Finding& operator[](const Place* place) const { return findings_[positions_.at(place)]; }
  /// For what the other members do not cover. It leaves a final finding as it is.
  void amend(const Place* place, const std::function<void(Finding&)>& change);

  /// Unless none of `places` is open. Its time counts for each of them; or if it is `shared`, in
  /// equal parts. Returns false if it was stopped by an error, which each of them notes.
  bool work(const PlaceList& places, double steps, const Work& task, bool shared = false);
  /// For the report of what was searched.
  void note(const PlaceList& places, const std::string& tried);

  /// Makes a 1a. `proof` has the method, and what else there is to show of it.
  void prove(const Place* place, const Finding& proof);
  /// Makes a 2a, for a proof that holds only of `numbers`. It has until the end of this
  /// round, or of `lastRound`, to become a 1a.
  void proveIdeally(const Place* place, const Finding& proof, const std::string& numbers,
                    int lastRound);
  /// Makes a 2a, for the executions that `covered` describes.
  void cover(const Place* place, const std::string& covered);
  /// A run fails at `place` on some guess, so no proof exists. It gets at most so many more rounds.
  void despair(const Place* place, int rounds);

  /// Whether a witness would be news. One that `wraps` an integer holds its place open for a time,
  /// in case there is one that does not.
  bool wants(const Place* place, bool wraps = false) const;
  /// `call` has been read from its text and run to `place`. That overrules an approximate proof.
  void witness(const Place* place, const std::string& call, const std::string& method,
               bool wraps = false);

  /// The calls to run first. It gives them once.
  std::vector<std::string> takeSuspects() { return std::exchange(suspects_, {}); }
  std::vector<Finding> findings() && { return std::move(findings_); }

  const CheckOptions& options;
  int round = 0;
  /// Whether each proof is to be marked so.
  bool approximate = false;

 private:
  void update(const Place* place, Finding finding);

  const Observer& observer_;
  std::vector<Finding> findings_;
  std::map<const Place*, std::size_t> positions_;
  std::vector<std::string> suspects_ = options.suspects;
};

}  // namespace cinch::verifier
