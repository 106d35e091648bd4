# The runtime needs no GLES library. But a game may count on bake::runtime to link one for the game's own calls, so it
# passes on the system's, if there is one. A game that brings its own sets BAKE_LINK_GLES to OFF.
option(BAKE_LINK_GLES "Let bake::runtime pass on the system's GLES library" ON)
set(BAKE_GLES_FOR_GAME "")
if(BAKE_LINK_GLES)
    # Android has ES 3 only in GLESv3.
    find_library(BAKE_GLES NAMES GLESv3 GLESv2 libGLESv2.so.2)
    if(BAKE_GLES)
        set(BAKE_GLES_FOR_GAME ${BAKE_GLES})
    endif()
endif()
