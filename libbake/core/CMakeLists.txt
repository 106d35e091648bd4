find_package(hwy REQUIRED)
find_package(TBB REQUIRED)
find_package(tomlplusplus REQUIRED)

bake_module(core PUBLIC bake_format PRIVATE hwy::hwy TBB::tbb tomlplusplus::tomlplusplus ${CMAKE_DL_LIBS})
set_source_files_properties(plugin.cpp PROPERTIES
    COMPILE_DEFINITIONS BAKE_INSTALLED_PLUGINS="${CMAKE_INSTALL_PREFIX}/lib/bake")
