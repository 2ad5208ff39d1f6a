#include "integration/hosts/lean/theory/channel.h"

#include <iostream>
#include <numeric>

#include "integration/formats/text/output.h"
#include "integration/formats/text/source.h"

namespace cinch::lean {

Json receive() {
  std::string line;
  std::getline(std::cin, line);
  Json message = Json::parse(line, nullptr, false);
  if (!message.is_object()) throw InputError("this command is for the tactic in Lean to run");
  return message;
}

void send(const Json& message) {
  print(message.dump() + "\n");
}

double Channel::secondsLeft() const {
  return std::chrono::duration<double>(due_ - HardDeadline::Clock::now()).count();
}

std::optional<std::vector<GoalId>> Channel::run(GoalId goal, const std::string& tactic,
                                                int heartbeats) const {
  if (secondsLeft() <= 0) return std::nullopt;
  // A machine on which the heartbeats take longer than this is too busy to try all in time.
  const int milliseconds = static_cast<int>(std::min(1000 * secondsLeft(), heartbeats / 5.0));
  send({{"goal", goal},
        {"run", tactic},
        {"heartbeats", heartbeats},
        {"milliseconds", milliseconds}});
  const Json reply = receive();
  if (reply.contains("error")) return std::nullopt;
  std::vector<GoalId> goals(reply.at("goals").get<std::size_t>());
  std::iota(goals.begin(), goals.end(), reply.at("first").get<GoalId>());
  return goals;
}

GoalId Channel::denialOf(GoalId goal) {
  send({{"goal", goal}, {"deny", true}});
  return receive().at("first");
}

}  // namespace cinch::lean
