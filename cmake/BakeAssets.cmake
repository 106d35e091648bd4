# bake_assets(TARGET PROJECT file OUTPUT folder [PROFILE name])
# Adds a target that bakes a project with every build. bake-project itself skips what is not stale.
function(bake_assets target)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "PROJECT;OUTPUT;PROFILE" "")
    if(NOT arg_PROJECT OR NOT arg_OUTPUT)
        message(FATAL_ERROR "bake_assets(${target}) needs PROJECT and OUTPUT")
    endif()
    cmake_path(ABSOLUTE_PATH arg_PROJECT)
    cmake_path(ABSOLUTE_PATH arg_OUTPUT BASE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    if(arg_PROFILE)
        set(profile --profile ${arg_PROFILE})
    endif()
    add_custom_target(${target} ALL
        COMMAND $<TARGET_FILE:bake::bake-project> ${arg_PROJECT} -o ${arg_OUTPUT} ${profile} --quiet
        COMMENT "Baking ${arg_PROJECT}" VERBATIM)
endfunction()
