#include "integration/solver/relay.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace cinch {
namespace {

constexpr std::string_view kErrorAtLine = "(error \"line ";

}  // namespace

std::string errorReply(const InputError& error, const Command& command) {
  const std::string_view before =
      std::string_view(command.text)
          .substr(0, error.offset == InputError::kNowhere ? 0 : error.offset);
  std::string message;
  for (const char character : std::string_view(error.what())) {
    message.append(character == '"' ? 2 : 1, character);
  }
  return fmt::format("(error \"line {} column {}: {}\")\n",
                     command.line + static_cast<std::size_t>(std::ranges::count(before, '\n')),
                     before.size() - before.rfind('\n'), message);
}

void Relay::send(const std::string& text, std::size_t line, Transcript::Entry* entry) {
  sent_.push_back({lines_ + 1, line, entry});
  batch_ += text;
  batch_ += '\n';
  lines_ += static_cast<std::size_t>(std::ranges::count(text, '\n')) + 1;
}

bool Relay::hasEntries() const {
  return !sent_.empty() && sent_.back().entry != nullptr;
}

std::string Relay::flush(Transcript& transcript) {
  if (sent_.empty()) return "";
  const std::string reply = z3_.run(batch_);
  std::size_t next = reply.find(kErrorAtLine);
  std::string shown = reply.substr(0, next);
  while (next != std::string::npos) {
    const std::size_t start = std::exchange(next, reply.find(kErrorAtLine, next + 1));
    shown += explain(reply.substr(start, next - start), transcript);
  }
  batch_.clear();
  sent_.clear();
  lines_ = 0;
  return shown;
}

std::string Relay::explain(const std::string& complaint, Transcript& transcript) const {
  const char* const end = complaint.data() + complaint.size();
  std::size_t line = 1;
  const char* const rest = std::from_chars(complaint.data() + kErrorAtLine.size(), end, line).ptr;
  const auto after = std::ranges::upper_bound(sent_, line, {}, &Sent::lineInBatch);
  if (after == sent_.begin()) return complaint;
  const Sent& sent = *std::prev(after);
  if (sent.entry != nullptr) {
    transcript.read();
    if (!sent.entry->failure) {
      transcript.traits().beyondZ3 = true;
      return "";
    }
    if (std::exchange(sent.entry->dropped, true)) return "";
    // Z3's complaint may be only that it lacks what came before.
    if (transcript.traits().beyondZ3) return errorReply(*sent.entry->failure, sent.entry->command);
  }
  return fmt::format("{}{}{}", kErrorAtLine, sent.lineInInput + line - sent.lineInBatch,
                     std::string_view(rest, end));
}

}  // namespace cinch
