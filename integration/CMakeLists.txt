# The time of a run goes into the prover and into Z3. Here -O2 would only make the build slow.
set(CINCH_OPTIMISATION -O1)

# The public header, for code that has no other way to the prover.
add_library(cinch_api INTERFACE)
target_include_directories(cinch_api INTERFACE include)
target_link_libraries(cinch_api INTERFACE PkgConfig::Z3)

cinch_sources(sources formats/text system)
add_library(cinch_text STATIC ${sources})
target_include_directories(cinch_text PUBLIC "${PROJECT_BINARY_DIR}/layers/integration")
target_link_libraries(cinch_text PUBLIC fmt::fmt PRIVATE PkgConfig::ICU)
cinch_usual_headers(cinch_text)

# These two can include the public header and `formats/text/`, and nothing else of the prover.
cinch_sources(sources verifier verifier/* verifier/engines/*)
add_library(cinch_verifier STATIC ${sources})
target_link_libraries(cinch_verifier
  PUBLIC cinch_text cinch_api PkgConfig::GMP
  PRIVATE cinch_embedded Boost::headers nlohmann_json::nlohmann_json)
cinch_usual_headers(cinch_verifier)

cinch_sources(sources languages languages/* languages/*/*)
add_library(cinch_languages STATIC ${sources})
target_link_libraries(cinch_languages PUBLIC cinch_verifier
  PRIVATE Boost::headers nlohmann_json::nlohmann_json)
cinch_usual_headers(cinch_languages)

# Makes files a part of the program: `name`.inc has a string literal for each, with commas between.
function(cinch_embed name)
  set(literals "")
  foreach(file IN LISTS ARGN)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    file(READ ${file} text)
    string(APPEND literals "${comma}R\"text(${text})text\"")
    set(comma ",")
  endforeach()
  file(CONFIGURE OUTPUT embedded/${name}.inc CONTENT "@literals@" @ONLY)
endfunction()

file(GLOB prelude CONFIGURE_DEPENDS languages/ocaml/prelude/*.ml)
cinch_embed(ocaml_prelude ${prelude})
set(exporter versions wire type_table tree interface call serve)
list(TRANSFORM exporter REPLACE ".+" "languages/ocaml/exporter/\\0.ml")
cinch_embed(ocaml_exporter ${exporter})
cinch_embed(bosque_prelude languages/bosque/prelude.bsq)
cinch_embed(dafny_laws hosts/dafny/model/laws.smt2)
file(GLOB plugin CONFIGURE_DEPENDS hosts/dafny/plugin/*.cs)
cinch_embed(dafny_plugin ${plugin})
target_include_directories(cinch_languages PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/embedded")

cinch_layer(integration
  FOLDERS formats/smtlib formats/certificate formats/report
  USES cinch_prover cinch_text cinch_api nlohmann_json::nlohmann_json)

cinch_sources(sources tactic)
add_library(cinch_tactic OBJECT ${sources})
target_link_libraries(cinch_tactic PRIVATE cinch_integration)
cinch_usual_headers(cinch_tactic)

# The same for the programs, which spares them the loading of a library.
add_library(cinch_embedded STATIC $<TARGET_OBJECTS:cinch_tactic>)
target_link_libraries(cinch_embedded PRIVATE cinch_integration)

add_library(cinch SHARED $<TARGET_OBJECTS:cinch_tactic>)
add_library(cinch::cinch ALIAS cinch)
target_include_directories(cinch PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(cinch PUBLIC cxx_std_17)
target_link_libraries(cinch PUBLIC PkgConfig::Z3 PRIVATE cinch_integration)
set_target_properties(cinch PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                      LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
cinch_compile_options(cinch)

cinch_sources(sources hosts hosts/* hosts/*/*)
add_library(cinch_hosts STATIC ${sources})
target_link_libraries(cinch_hosts PUBLIC cinch_integration cinch_verifier)
target_include_directories(cinch_hosts PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/embedded")
cinch_usual_headers(cinch_hosts)

# What only the programs need.
cinch_sources(sources cli cli/suite server/*)
list(FILTER sources EXCLUDE REGEX "main\\.cpp$")
add_library(cinch_commands STATIC ${sources})
target_link_libraries(cinch_commands PUBLIC cinch_integration cinch_languages cinch_hosts PRIVATE PkgConfig::YAML)
target_include_directories(cinch_commands PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/embedded")
cinch_usual_headers(cinch_commands)

function(cinch_program target name source)
  add_executable(${target} ${source})
  target_link_libraries(${target} PRIVATE cinch_commands)
  target_compile_definitions(${target} PRIVATE CINCH_VERSION="${PROJECT_VERSION}")
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name}
                        RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
  cinch_usual_headers(${target})
  # As the usual headers were compiled.
  target_compile_options(${target} PRIVATE -fPIC)
endfunction()

cinch_program(cinch_program cinch cli/main.cpp)
target_link_libraries(cinch_program PRIVATE CLI11::CLI11)
# In a wheel its libraries lie beside it, and so do those that they need.
set_target_properties(cinch_program PROPERTIES BUILD_RPATH "$ORIGIN")
target_link_options(cinch_program PRIVATE LINKER:--disable-new-dtags)
cinch_program(cinch_z3 cinch-z3 cli/z3_main.cpp)

file(GLOB lean_package CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/hosts"
     hosts/lean/lake* hosts/lean/*.lean hosts/lean/Cinch/*.lean)
foreach(file IN LISTS lean_package)
  configure_file("hosts/${file}" "${PROJECT_BINARY_DIR}/share/cinch/${file}" COPYONLY)
endforeach()

set(CINCH_WHY3_PROGRAM "${PROJECT_BINARY_DIR}/bin/cinch")
set(CINCH_WHY3_DRIVER "${PROJECT_BINARY_DIR}/share/cinch/cinch.drv")
configure_file(server/why3/cinch.drv "${CINCH_WHY3_DRIVER}" COPYONLY)
configure_file(server/why3/theories.gen "${PROJECT_BINARY_DIR}/share/cinch" COPYONLY)
configure_file(server/why3/why3.conf.in "${PROJECT_BINARY_DIR}/share/cinch/why3.conf" @ONLY)
