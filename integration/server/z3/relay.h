// A conversation with a Z3 process.
//
// Commands go to it in batches, each as the client wrote it, and an `echo` marks the end of each
// batch. Z3 cannot be interrupted reliably, so it is stopped by killing it. When it is next needed,
// or if it has died by itself, a new one is given the history.
#pragma once

#include <deque>
#include <memory>

#include "integration/server/z3/history.h"
#include "integration/server/z3/programs.h"
#include "integration/server/z3/replies.h"

namespace cinch {

struct Reply {
  /// With the lines and columns of the client's input.
  std::vector<Remark> remarks;
  /// If not empty: how Z3 died on this batch, twice.
  std::string death;
  /// If Z3 has chosen to end: its exit status.
  std::optional<int> status;

  std::string text() const;
};

class Relay {
 public:
  using Clock = ChildProcess::Clock;
  static constexpr Clock::time_point kNever = Clock::time_point::max();

  /// `arguments` are those of Z3, without `-in`. It starts at once, for that takes a while.
  explicit Relay(std::vector<std::string> arguments);

  /// An error in the command will have `tag`.
  void queue(Command command, void* tag = nullptr);
  bool hasQueued() const { return !queued_.empty(); }
  /// Makes what is queued a batch.
  void send();
  /// Lets Z3 start on a batch that will probably be sent next, after those that were foreseen
  /// before it. That saves a round trip for each. If another is sent in its place, Z3 is started
  /// again.
  void foresee(std::vector<Command> commands);
  bool isAhead() const { return !foreseen_.empty(); }
  /// The reply to the oldest batch that has none, or nothing if it has not come by `until`.
  std::optional<Reply> await(Clock::time_point until);
  /// Kills Z3. The batches that it has not answered count as done.
  void stop();
  /// Sends what is queued, and then the end of the input. Z3 is not started again just to be told
  /// to exit, unless its reply to that is `wanted`.
  Reply finish(bool wanted);

  History& history() { return history_; }
  /// Whether one process has seen all the input.
  bool undisturbed() const { return starts_ == 1; }
  const std::vector<std::string>& arguments() const { return arguments_; }

 private:
  struct Piece {
    Command command;
    void* tag = nullptr;
    /// Where it starts in what this process has been given.
    Spot spot;
  };

  struct Batch {
    std::vector<Piece> pieces;
    bool last = false;
  };

  void start();
  void kill();
  void write(std::string_view text);
  void transmit(Batch& batch);
  std::optional<std::string> takeOutput();
  Reply settle(std::string_view output);
  std::optional<Reply> handleEnd();

  std::vector<std::string> arguments_;
  std::vector<Launch> launches_;
  std::unique_ptr<ChildProcess> child_;
  int starts_ = 0;
  /// Whether the output begins with the replies to the history.
  bool replaying_ = false;
  /// Whether it has died since it last answered a batch.
  bool retrying_ = false;
  Spot written_;
  /// How much of the output is known to hold no mark.
  std::size_t searched_ = 0;
  std::vector<Piece> queued_;
  std::deque<Batch> sent_;
  std::deque<Batch> foreseen_;
  History history_;
};

}  // namespace cinch
