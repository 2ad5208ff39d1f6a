set(CINCH_USUAL_HEADERS <algorithm> <deque> <functional> <map> <memory> <optional> <span> <string>
    <variant> <vector> <gmpxx.h>)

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
  # With CMAKE_UNITY_BUILD, each folder is one translation unit. The linter is quick only that way.
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(folder "${source}" DIRECTORY)
    string(MAKE_C_IDENTIFIER "all_${folder}" group)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
  endforeach()
  # -O3 builds more slowly, and sets off more of the false warnings below.
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O2>)
  # GCC 12 reports overlapping copies in plain std::string code (its bug 105329).
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wno-missing-field-initializers
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
    $<$<BOOL:${CINCH_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()

# A library for the current folder. Its headers are reached through a link in a directory of its
# own, so a folder can include only from those that it names under USES.
function(cinch_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 LAYER "" "" "SOURCES;USES")
  set(window "${PROJECT_BINARY_DIR}/layers/${name}")
  file(MAKE_DIRECTORY "${window}")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${window}/${name}" SYMBOLIC)
  add_library(cinch_${name} STATIC ${LAYER_SOURCES})
  target_precompile_headers(cinch_${name} PRIVATE ${CINCH_USUAL_HEADERS})
target_include_directories(cinch_${name} PUBLIC "${window}")
  target_link_libraries(cinch_${name} PUBLIC ${LAYER_USES})
  cinch_compile_options(cinch_${name})
endfunction()
