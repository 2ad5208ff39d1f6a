# A verifier of one's own. It uses the installed Cinch, or with -DCINCH_GIT_URL=..., fetches it.
cmake_minimum_required(VERSION 3.22)
project(verifier LANGUAGES CXX)

if(CINCH_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(cinch GIT_REPOSITORY "${CINCH_GIT_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(cinch)
else()
  find_package(cinch REQUIRED)
endif()

add_executable(verifier verifier.cpp)
target_link_libraries(verifier PRIVATE cinch::cinch)
