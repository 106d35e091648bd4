# bake_embed(TARGET FUNCTION FOLDER)
# Compiles the text files below FOLDER into TARGET. It gains `std::string_view bake::FUNCTION(std::string_view name)`,
# which is empty for an unknown name.
function(bake_embed target function folder)
    file(GLOB_RECURSE names CONFIGURE_DEPENDS RELATIVE ${folder} ${folder}/*)
    set(body "")
    foreach(name ${names})
        file(READ ${folder}/${name} text)
        string(APPEND body "    if (name == \"${name}\") return R\"embedded(${text})embedded\";\n")
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${name})
    endforeach()
    set(source ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
    file(CONFIGURE OUTPUT ${source} @ONLY CONTENT
        "#include <string_view>\nnamespace bake {\nstd::string_view ${function}(std::string_view name) {\n@body@    return {};\n}\n}\n")
    target_sources(${target} PRIVATE ${source})
endfunction()
