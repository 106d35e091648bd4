// Release 0.1.0 had this header here. Link bake::bake to use it.
#pragma once

#include "bake/gltf/patch.h"
