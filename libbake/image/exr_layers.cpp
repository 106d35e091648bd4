#include "bake/image/exr_layers.h"

#include <algorithm>
#include <map>

#include "bake/core/names.h"
#include "bake/format/error.h"

namespace bake {
namespace {

/// From worst to best.
enum class Rank { OtherData, GreyPass, GreyPicture, ColorPass, NamedPicture, BarePicture };

struct Candidate {
    ExrLayer layer;
    std::string label;
    Rank rank = Rank::OtherData;
};

/// The channels of one layer, by what follows the last dot, in lower case.
using Channels = std::map<std::string, std::string>;

std::string channelCalled(const Channels& channels, std::initializer_list<const char*> names) {
    for (const char* name : names) {
        if (channels.contains(name)) return channels.at(name);
    }
    return {};
}

bool namesThePicture(const std::string& label) {
    constexpr std::string_view kNames[] = {"combined", "beauty", "composite", "finalimage", "image",
                                           "rgba",     "rgb",    "color",     "colour",     "c"};
    const std::string lower = lowerCase(label);
    return std::ranges::any_of(kNames, [&](std::string_view name) {
        return concat(".", lower, ".").find(concat(".", name, ".")) != std::string::npos;
    });
}

Candidate candidateOf(size_t part, const std::string& partName, const std::string& layerName,
                      const Channels& channels) {
    Candidate candidate{{part, layerName}, layerName.empty() ? partName : layerName};
    const bool picture = candidate.label.empty() || namesThePicture(candidate.label);
    std::vector<std::string> color{channelCalled(channels, {"r", "red"}), channelCalled(channels, {"g", "green"}),
                                   channelCalled(channels, {"b", "blue"})};
    const std::string grey = channelCalled(channels, {"y", "l", "luminance", "r", "red", "g", "green", "b", "blue"});
    candidate.layer.chroma = channels.contains("y") && channels.contains("ry");
    if (std::ranges::count(color, "") <= 1) {
        candidate.layer.channels = std::move(color);
        candidate.layer.chroma = false;
    } else {
        candidate.layer.channels = {grey.empty() ? channels.begin()->second : grey};
    }
    if (candidate.layer.channels.size() == 3 || candidate.layer.chroma) {
        candidate.rank = candidate.label.empty() ? Rank::BarePicture : picture ? Rank::NamedPicture : Rank::ColorPass;
    } else if (!grey.empty() && !channels.contains("x")) {  // beside X, Y is a coordinate
        candidate.rank = picture ? Rank::GreyPicture : Rank::GreyPass;
    }
    return candidate;
}

std::vector<Candidate> candidatesOf(std::span<const ExrPart> parts) {
    std::vector<Candidate> candidates;
    for (size_t part = 0; part < parts.size(); ++part) {
        std::map<std::string, Channels> layers;
        for (const std::string& channel : parts[part].channels) {
            const size_t dot = channel.rfind('.');
            const std::string layer = dot == std::string::npos ? "" : channel.substr(0, dot);
            layers[layer].try_emplace(lowerCase(channel.substr(dot + 1)), channel);
        }
        for (const auto& [layer, channels] : layers)
            candidates.push_back(candidateOf(part, parts[part].name, layer, channels));
    }
    return candidates;
}

}  // namespace

ExrLayer chooseExrLayer(std::span<const ExrPart> parts) {
    std::vector<Candidate> candidates = candidatesOf(parts);
    if (candidates.empty()) throw Error("it has no channels");
    std::ranges::stable_sort(candidates, std::greater(), &Candidate::rank);
    Candidate& best = candidates[0];
    // A pass in colour may be only a part of a picture that is itself grey.
    const bool rivalled =
        candidates.size() > 1 &&
        (candidates[1].rank == best.rank || (best.rank == Rank::ColorPass && candidates[1].rank == Rank::GreyPicture));
    if (best.rank == Rank::OtherData) {
        best.layer.doubt = concat("it has no colour channels, so channel '", printable(best.layer.channels[0]),
                                  "' is read as grey; export it as RGB");
    } else if (rivalled) {
        best.layer.doubt = concat("layer '", printable(best.label), "' is read, but it could be '",
                                  printable(candidates[1].label), "'; export the one that you mean alone");
    } else if (std::ranges::count(best.layer.channels, "") > 0) {
        best.layer.doubt = "one of its three colour channels is missing, and counts as 0";
    }
    return std::move(best.layer);
}

}  // namespace bake
