// Any bytes are a typed program or an `InputError`. `CINCH_ENDING` says in which language.
#include <cstdlib>

#include "integration/languages/languages.h"

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  // The fuzzer's own stack is small.
  constexpr std::size_t kNesting = 200;
  static const char* const ending = std::getenv("CINCH_ENDING");
  try {
    cinch::Sources sources(cinch::Source("input", {bytes, size}));
    try {
      cinch::languageOf(ending != nullptr ? ending : "").read(sources, {kNesting})->warnings();
    } catch (const cinch::InputError& error) {
      sources.diagnostic(error.offset, "error", error.what());
    }
  } catch (const cinch::InputError&) {
    return 0;
  }
  return 0;
}
