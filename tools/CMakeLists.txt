add_subdirectory(common)

