#include "watch/server.h"

#include <httplib.h>
#include <sys/random.h>

#include <thread>

namespace bake {
namespace {

constexpr const char* kLoopback = "127.0.0.1";
constexpr int kFound = 200, kForbidden = 403, kNotFound = 404, kWrongMethod = 405, kNoSuchRange = 416;
/// A browser keeps up to six connections open for each page, and each holds a thread.
constexpr size_t kThreads = 32;

std::string randomPath() {
    std::array<uint8_t, 16> secret{};
    if (getrandom(secret.data(), secret.size(), 0) != ssize_t(secret.size()))
        throw Error("the system gives no random numbers for the viewer's address");
    constexpr std::string_view kDigits = "0123456789abcdef";
    std::string path = "/";
    for (const uint8_t byte : secret) path += {kDigits[byte / kDigits.size()], kDigits[byte % kDigits.size()]};
    return path + "/";
}

/// It takes as long for a wrong first letter as for a wrong last one.
bool startsWithSecret(std::string_view text, std::string_view secret) {
    if (text.size() < secret.size()) return false;
    int difference = 0;
    for (size_t at = 0; at < secret.size(); ++at) difference |= text[at] ^ secret[at];
    return difference == 0;
}

std::shared_ptr<const Bytes> bytesOf(const std::string& text) {
    return std::make_shared<const Bytes>(text.begin(), text.end());
}

/// Through a provider, since the library would copy a body, and compress it slowly if it is text.
void sendBytes(const std::shared_ptr<const Bytes>& bytes, const char* type, httplib::Response& response) {
    if (bytes->empty()) return response.set_content("", type);
    response.set_content_provider(bytes->size(), type, [bytes](size_t offset, size_t length, httplib::DataSink& sink) {
        const std::string_view part = asText(*bytes).substr(offset, length);
        return sink.write(part.data(), part.size());
    });
}

}  // namespace

struct ViewerServer::Parts {
    const Bulletin& bulletin;
    std::shared_ptr<const Bytes> page;
    std::string path = randomPath();
    int port = 0;
    httplib::Server server;
    std::thread listener;

    bool isOwnHost(const httplib::Request& request) const {
        const std::string host = request.get_header_value("Host");
        return request.get_header_value_count("Host") == 1 &&
               (host == concat(kLoopback, ':', port) || host == concat("localhost:", port));
    }

    /// Returns the status.
    int answer(const httplib::Request& request, httplib::Response& response) const {
        if (!isOwnHost(request)) return kForbidden;
        if (!startsWithSecret(request.path, path)) return kNotFound;
        if (request.method != "GET" && request.method != "HEAD") return kWrongMethod;
        if (!request.ranges.empty()) return kNoSuchRange;
        constexpr std::string_view kFiles = "files/";
        const std::string name = request.path.substr(path.size());
        if (name.empty()) {
            sendBytes(page, "text/html; charset=utf-8", response);
        } else if (name == "status") {
            sendBytes(bytesOf(bulletin.status().dump(false)), "application/json", response);
        } else if (const auto file = name.starts_with(kFiles) ? bulletin.file(name.substr(kFiles.size())) : nullptr) {
            sendBytes(file, "application/octet-stream", response);
        } else {
            return kNotFound;
        }
        return kFound;
    }
};

ViewerServer::ViewerServer(const Bulletin& bulletin, const std::string& page)
    : parts_(new Parts{bulletin, bytesOf(page)}) {
    httplib::Server& server = parts_->server;
    server.new_task_queue = [] { return new httplib::ThreadPool(kThreads); };
    // The library's default lets other processes listen on the same port.
    server.set_socket_options([](socket_t) {});
    server.set_tcp_nodelay(true);
    server.set_default_headers({{"Cache-Control", "no-store"},
                                {"Referrer-Policy", "no-referrer"},
                                {"X-Content-Type-Options", "nosniff"},
                                {"Cross-Origin-Resource-Policy", "same-origin"}});
    // Before any body is read, and in place of the library's own routing.
    server.set_pre_routing_handler(
        [parts = parts_.get()](const httplib::Request& request, httplib::Response& response) {
            response.status = parts->answer(request, response);
            return httplib::Server::HandlerResponse::Handled;
        });
    parts_->port = server.bind_to_any_port(kLoopback);
    if (parts_->port < 0) throw Error("the viewer cannot listen on ", kLoopback, ": ", std::strerror(errno));
    parts_->listener = std::thread([&server] { server.listen_after_bind(); });
    // Until then, stop() would do nothing.
    while (!server.is_running()) std::this_thread::yield();
}

ViewerServer::~ViewerServer() {
    parts_->server.stop();
    parts_->listener.join();
}

std::string ViewerServer::address() const { return concat("http://", kLoopback, ':', parts_->port, parts_->path); }

}  // namespace bake
