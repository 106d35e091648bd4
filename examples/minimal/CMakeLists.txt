cmake_minimum_required(VERSION 3.25)
project(minimal-game CXX)

find_package(bake REQUIRED)
add_executable(minimal-game main.cpp)
target_link_libraries(minimal-game PRIVATE bake::runtime EGL)
