// Serves the live viewer to this machine alone. It is the only door to cpp-httplib.
#pragma once

#include "bake/live/bulletin.h"

namespace bake {

/// It listens on 127.0.0.1, on a free port, and answers only below a random path and to the Host that it has itself.
/// The path keeps other users of the machine out, and the Host keeps out web pages that turn a name of theirs to
/// 127.0.0.1. All that it serves is in memory: no request is ever taken for the name of a file.
class ViewerServer {
public:
    /// It serves from other threads until it is destroyed. The bulletin must outlive it.
    ViewerServer(const Bulletin& bulletin, const std::string& page);
    ~ViewerServer();
    ViewerServer(const ViewerServer&) = delete;
    ViewerServer& operator=(const ViewerServer&) = delete;

    /// Of the page. It ends in a slash.
    std::string address() const;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace bake
