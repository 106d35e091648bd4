// The ES module of web/, as exports and the viewer hold it.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace bake {

/// A file of web/, by its path there; empty if there is none.
std::string_view webFile(std::string_view name);

/// The texts of a file of the module and of all the files that it imports, by their names.
std::map<std::string, std::string> webModuleFiles(const std::string& entry);

}  // namespace bake
