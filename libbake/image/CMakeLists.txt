find_package(OpenEXR 3 REQUIRED)
find_package(astcenc REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(deflate REQUIRED IMPORTED_TARGET GLOBAL libdeflate)
pkg_check_modules(lcms REQUIRED IMPORTED_TARGET lcms2)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET GLOBAL stb)
pkg_check_modules(webp REQUIRED IMPORTED_TARGET libwebp)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET GLOBAL libzstd)
# OpenImageIO's own CMake package names folders and programs that need not be installed.
find_library(OPENIMAGEIO OpenImageIO REQUIRED)
find_library(OPENIMAGEIO_UTIL OpenImageIO_Util REQUIRED)

bake_module(image PUBLIC bake_core
    PRIVATE OpenEXR::OpenEXR astcenc::astcenc PkgConfig::deflate PkgConfig::stb PkgConfig::zstd)
bake_plugin(images SOURCES plugin/little_cms.cpp plugin/open_image_io.cpp
    LINK bake_image ${OPENIMAGEIO} ${OPENIMAGEIO_UTIL} PkgConfig::lcms PkgConfig::webp)
