find_package(nlohmann_json 3.11 REQUIRED)

bake_module(format PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
