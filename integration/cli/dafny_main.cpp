// The program `cinch-dafny`, which Dafny starts in the place of Z3.
#include "integration/cli/z3_command_line.h"

int main(int count, char** words) {
  cinch::standInForZ3({"cinch-dafny", "Z3 with induction, for Dafny alone.", CINCH_VERSION, true},
                      {words, static_cast<std::size_t>(count)});
}
