# -O3 builds more slowly, and sets off more of the false warnings below.
set(CINCH_OPTIMISATION -O2)

# Most of the compiler's time goes into the templates that each file instantiates anew. So files of
# one folder are compiled together, up to about this many bytes: an edit then costs a few seconds.
set(CINCH_BATCH_BYTES 48000 CACHE STRING "How much source is compiled at once; 0 for each file alone")

# Sets `variable` to the source files of the given folders.
function(cinch_sources variable)
  list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

function(cinch_batch_sources target)
  if(CINCH_BATCH_BYTES EQUAL 0)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  set(current "")
  foreach(source IN LISTS sources)
    get_filename_component(source "${source}" ABSOLUTE)
    get_filename_component(folder "${source}" DIRECTORY)
    file(SIZE "${source}" size)
    if(NOT folder STREQUAL current OR bytes GREATER CINCH_BATCH_BYTES)
      file(RELATIVE_PATH first "${PROJECT_SOURCE_DIR}" "${source}")
      string(MAKE_C_IDENTIFIER "from_${first}" group)
      set(current "${folder}")
      set(bytes 0)
    endif()
    math(EXPR bytes "${bytes} + ${size}")
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# The settings of all the project's own code.
function(cinch_compile_options target)
  target_compile_features(${target} PRIVATE cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON
                        CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  if(CINCH_SANITIZE)
    target_compile_definitions(${target} PRIVATE CINCH_SANITIZED=1)
  else()
    target_compile_definitions(${target} PRIVATE CINCH_SANITIZED=0)
  endif()
  cinch_batch_sources(${target})
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:${CINCH_OPTIMISATION}>)
  # GCC need not collect its garbage below a gigabyte.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=1000000>)
  # GCC 12 reports overlapping copies in plain std::string code (its bug 105329).
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wno-missing-field-initializers
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
    $<$<BOOL:${CINCH_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()

# The standard headers are read once, for all targets that call `cinch_usual_headers`.
file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/usual_headers.cpp" CONTENT "")
add_library(cinch_usual_headers OBJECT "${PROJECT_BINARY_DIR}/usual_headers.cpp")
target_precompile_headers(cinch_usual_headers PRIVATE <algorithm> <chrono> <deque> <filesystem>
  <functional> <list> <map> <memory> <memory_resource> <mutex> <numeric> <optional> <ranges> <set>
  <span> <sstream> <string> <unordered_map> <variant> <vector> <gmpxx.h> <tsl/robin_map.h>
  <tsl/robin_set.h>)
target_link_libraries(cinch_usual_headers PRIVATE PkgConfig::GMP tsl::robin_map)
cinch_compile_options(cinch_usual_headers)

function(cinch_usual_headers target)
  cinch_compile_options(${target})
  target_precompile_headers(${target} REUSE_FROM cinch_usual_headers)
endfunction()

# A library for the current folder. Its headers are reached through a link in a directory of its
# own, so a folder can include only from those that it names under USES.
function(cinch_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 LAYER "" "" "FOLDERS;USES")
  set(window "${PROJECT_BINARY_DIR}/layers/${name}")
  file(MAKE_DIRECTORY "${window}")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${window}/${name}" SYMBOLIC)
  cinch_sources(sources ${LAYER_FOLDERS})
  add_library(cinch_${name} STATIC ${sources})
  target_include_directories(cinch_${name} PUBLIC "${window}")
  target_link_libraries(cinch_${name} PUBLIC ${LAYER_USES})
  cinch_usual_headers(cinch_${name})
endfunction()
