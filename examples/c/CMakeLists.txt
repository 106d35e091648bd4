cmake_minimum_required(VERSION 3.25)
project(c-game C)

find_package(bake REQUIRED)
add_executable(c-game main.c)
set_target_properties(c-game PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_compile_options(c-game PRIVATE -Wall -Wextra -pedantic)
target_link_libraries(c-game PRIVATE bake::runtime EGL GLESv2)
