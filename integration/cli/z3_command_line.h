// `cinch smt` under the command line of Z3.
#pragma once

#include <span>
#include <string_view>

namespace cinch {

/// A program that a client takes for Z3.
struct StandIn {
  std::string_view name;
  std::string_view purpose;
  std::string_view version;
};

/// `words` are those of `main`.
[[noreturn]] void standInForZ3(const StandIn& program, std::span<char*> words);

}  // namespace cinch
