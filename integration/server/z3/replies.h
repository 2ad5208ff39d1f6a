// What Z3 prints, taken apart as far as the relay needs.
#pragma once

#include <vector>

#include "integration/server/z3/command_stream.h"

namespace cinch {

/// One `(error ...)`, or the text between two.
struct Remark {
  std::string text;
  bool error = false;
  /// Where an error says that it is, if it does.
  std::optional<Spot> spot;
  /// That of the command which it is about, if that is known.
  void* tag = nullptr;

  /// Restates an error in a command that starts at `from` for one that starts at `to`.
  void move(Spot from, Spot to);
};

std::vector<Remark> remarksIn(std::string_view output);

/// Whether one of the lines of `output` is `word`.
bool says(std::string_view output, std::string_view word);

/// `(error "line L column C: ...")`, with its line end.
std::string errorAt(Spot spot, std::string_view message);

}  // namespace cinch
