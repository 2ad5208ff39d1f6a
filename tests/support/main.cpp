#include <gmock/gmock.h>

#include <cstdlib>

#include "prover/limits/deep_stack.h"
#include "prover/limits/heap.h"

int main(int count, char** words) {
  setenv("RC_PARAMS", "seed=1 max_success=100", 0);
  cinch::prepareHeap();
  testing::InitGoogleMock(&count, words);
  int status = 1;
  cinch::withDeepStack([&] { status = RUN_ALL_TESTS(); });
  return status;
}
