# Exports, drawn by real engines and passed through real optimisers. Each test runs the commands of its page of the docs.

# Debian's own Python is the one that has its numpy and OpenImageIO.
find_program(ENGINE_PYTHON python3 HINTS /usr/bin REQUIRED)

# Without Filament the project still builds, and its test fails with the package's name.
find_package(filament 1.9 QUIET)
if(filament_FOUND)
    add_executable(draw-filament draw_filament.cpp)
    target_link_libraries(draw-filament PRIVATE filament::filament filament::gltfio filament::image)
    set_target_properties(draw-filament PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
endif()

foreach(name gltf filament godot)
    add_test(NAME engine-${name} COMMAND ${ENGINE_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py -v)
    set_tests_properties(engine-${name} PROPERTIES TIMEOUT 600 ENVIRONMENT BAKE_BUILD=${PROJECT_BINARY_DIR})
endforeach()
set_tests_properties(engine-gltf engine-godot PROPERTIES FIXTURES_REQUIRED sample)
