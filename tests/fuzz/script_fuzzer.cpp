// Any bytes are a script or an `InputError`.
#include "integration/formats/smtlib/script.h"

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  try {
    const cinch::Source source("input", {bytes, size});
    cinch::TermBank bank;
    cinch::Solver solver(bank);
    try {
      const cinch::Script script(source.text(), bank, solver);
    } catch (const cinch::InputError& error) {
      source.diagnostic(error);
    }
  } catch (const cinch::InputError&) {
    return 0;
  }
  return 0;
}
