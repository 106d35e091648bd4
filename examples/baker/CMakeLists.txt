cmake_minimum_required(VERSION 3.25)
project(minimal-baker CXX)

find_package(bake REQUIRED)
add_executable(minimal-baker main.cpp)
target_link_libraries(minimal-baker PRIVATE bake::bake)
