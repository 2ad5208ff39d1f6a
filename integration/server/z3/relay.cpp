#include "integration/server/z3/relay.h"

#include <sys/wait.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "integration/formats/text/output.h"
#include "integration/server/z3/library_shell.h"

namespace cinch {
namespace {

// Z3 reads a character ahead, so a blank comes last. There is no line end, so that its lines stay
// those of the client.
constexpr std::string_view kMarkCommands = "(echo \"cinch-end-of-batch\") ";
constexpr std::string_view kEndMark = "cinch-end-of-batch";

std::string describeDeath(int status) {
  return WIFSIGNALED(status) ? std::string("Z3 died (") + strsignal(WTERMSIG(status)) + ")"
                             : "Z3 ended with status " + std::to_string(WEXITSTATUS(status));
}

}  // namespace

std::string Reply::text() const {
  std::string all;
  for (const Remark& remark : remarks) all += remark.text;
  return all;
}

Relay::Relay(std::vector<std::string> arguments) : arguments_(arguments) {
  arguments.emplace_back("-in");
  launches_ = z3Programs(arguments);
  start();
}

void Relay::start() {
  child_ = std::make_unique<ChildProcess>(launches_.front());
  ++starts_;
  written_ = {};
  searched_ = 0;
  replaying_ = !history_.commands().empty();
  for (const Command& command : history_.commands()) write(command.text + "\n");
  if (replaying_) write(kMarkCommands);
  for (Batch& batch : sent_) transmit(batch);
}

void Relay::kill() {
  child_.reset();
  foreseen_.clear();
}

void Relay::write(std::string_view text) {
  child_->write(text);
  written_.pass(text);
}

void Relay::transmit(Batch& batch) {
  for (Piece& piece : batch.pieces) {
    write(piece.command.lead);
    piece.spot = written_;
    write(piece.command.text);
  }
  if (batch.last) return child_->closeInput();
  write(kMarkCommands);
}

void Relay::queue(Command command, void* tag) {
  queued_.push_back({std::move(command), tag});
}

void Relay::foresee(std::vector<Command> commands) {
  if (!child_) return;
  Batch& batch = foreseen_.emplace_back();
  for (Command& command : commands) batch.pieces.push_back({std::move(command)});
  transmit(batch);
}

void Relay::send() {
  const auto same = [](const Piece& a, const Piece& b) {
    return a.command.spot == b.command.spot && a.command.text == b.command.text;
  };
  if (isAhead() && std::ranges::equal(queued_, foreseen_.front().pieces, same)) {
    for (std::size_t i = 0; i < queued_.size(); ++i)
      queued_[i].spot = foreseen_.front().pieces[i].spot;
    foreseen_.pop_front();
    return sent_.push_back({std::exchange(queued_, {})});
  }
  if (isAhead()) kill();
  if (!child_) start();
  transmit(sent_.emplace_back(Batch{std::exchange(queued_, {})}));
}

void Relay::stop() {
  kill();
  while (!sent_.empty()) settle("");
}

Reply Relay::finish(bool wanted) {
  if (isAhead()) kill();
  const auto leaves = [](const Piece& piece) { return piece.command.name() == "exit"; };
  if (!child_ && !wanted && std::ranges::all_of(queued_, leaves)) return {};
  if (!child_) start();
  transmit(sent_.emplace_back(Batch{std::exchange(queued_, {}), true}));
  return await(kNever).value();
}

/// What came before the next mark, if that has come. Some versions put quotes round it.
std::optional<std::string> Relay::takeOutput() {
  std::string& output = child_->output();
  const std::size_t mark = output.find(kEndMark, searched_);
  const std::size_t end = output.find('\n', mark);
  searched_ = std::min(mark, output.size() - std::min(output.size(), kEndMark.size()));
  if (end == std::string::npos) return std::nullopt;
  std::string before = output.substr(0, mark > 0 && output[mark - 1] == '"' ? mark - 1 : mark);
  output.erase(0, end + 1);
  searched_ = 0;
  return before;
}

/// Takes the oldest batch as answered by `output`.
Reply Relay::settle(std::string_view output) {
  std::vector<Piece> pieces = std::move(sent_.front().pieces);
  sent_.pop_front();
  Reply reply{remarksIn(output)};
  for (Remark& remark : reply.remarks) {
    if (!remark.spot || pieces.empty() || remark.spot < pieces.front().spot) continue;
    const auto after = std::ranges::lower_bound(pieces, *remark.spot, {}, &Piece::spot);
    const Piece& piece = after == pieces.begin() ? *after : *std::prev(after);
    remark.tag = piece.tag;
    remark.move(piece.spot, piece.command.spot);
  }
  for (Piece& piece : pieces) history_.record(std::move(piece.command));
  return reply;
}

/// Nothing if another process has taken over.
std::optional<Reply> Relay::handleEnd() {
  const int status = child_->wait();
  const std::string output = replaying_ ? "" : std::move(child_->output());
  kill();
  if (declined(status) && launches_.size() > 1) {
    launches_.erase(launches_.begin());
    --starts_;
    start();
    return std::nullopt;
  }
  const bool complained = WEXITSTATUS(status) == 1 && output.find("(error") != std::string::npos;
  const bool misused = WEXITSTATUS(status) == kZ3UsageError;
  if (WIFEXITED(status) && (sent_.front().last || complained || misused)) {
    Reply reply = settle(output);
    reply.status = WEXITSTATUS(status);
    return reply;
  }
  const std::vector<Piece>& pieces = sent_.front().pieces;
  // Z3 can crash while it frees what it has built. That loses nothing, if it is not built again.
  if (sent_.front().last && !replaying_ && (pieces.empty() || pieces[0].command.name() == "exit"))
    return settle(output);
  if (!pieces.empty() && pieces[0].command.name() == "reset") history_.record(pieces[0].command);
  complain("cinch: warning: " + describeDeath(status) + "; a new one takes its place\n");
  if (!std::exchange(retrying_, true)) {
    start();
    return std::nullopt;
  }
  Reply reply = settle("");
  reply.death = describeDeath(status);
  retrying_ = false;
  return reply;
}

std::optional<Reply> Relay::await(Clock::time_point until) {
  for (bool first = true;; first = false) {
    if (!child_) start();
    while (const std::optional<std::string> output = takeOutput()) {
      if (std::exchange(replaying_, false)) continue;
      retrying_ = false;
      return settle(*output);
    }
    if (child_->outputEnded()) {
      if (std::optional<Reply> reply = handleEnd()) return reply;
    } else if (!first && Clock::now() >= until) {
      return std::nullopt;
    } else {
      child_->exchange(until);
    }
  }
}

}  // namespace cinch
