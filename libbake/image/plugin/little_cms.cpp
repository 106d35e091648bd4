#include <lcms2.h>

#include <memory>

#include "bake/image/color_space.h"
#include "bake/image/plugin/entry.h"

namespace bake {
namespace {

using Profile = std::unique_ptr<void, decltype(&cmsCloseProfile)>;
using Curve = std::unique_ptr<cmsToneCurve, decltype(&cmsFreeToneCurve)>;
using Conversion = std::unique_ptr<void, decltype(&cmsDeleteTransform)>;

Profile linearRec709(cmsToneCurve* straight) {
    const auto point = [](Vec2 xy) { return cmsCIExyY{xy.x, xy.y, 1}; };
    const cmsCIExyY white = point(kRec709.white);
    const cmsCIExyYTRIPLE primaries{point(kRec709.red), point(kRec709.green), point(kRec709.blue)};
    const std::array curves{straight, straight, straight};
    return {cmsCreateRGBProfile(&white, &primaries, curves.data()), cmsCloseProfile};
}

}  // namespace

bool bakeApplyProfile(ByteSpan profile, bool linear, Image& image) {
    const Profile source(cmsOpenProfileFromMem(profile.data(), cmsUInt32Number(profile.size())), cmsCloseProfile);
    const Curve straight(cmsBuildGamma(nullptr, 1), cmsFreeToneCurve);
    if (!source || !straight) return false;
    const bool grey = cmsGetColorSpace(source.get()) == cmsSigGrayData;
    if (!grey && cmsGetColorSpace(source.get()) != cmsSigRgbData) return false;
    if (linear) {
        if (grey) return true;
        // A profile of tables would clip light past 1.
        if (cmsIsMatrixShaper(source.get()) == 0 || cmsIsTag(source.get(), cmsSigAToB0Tag) != 0) return false;
        for (const cmsTagSignature tag : {cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag})
            cmsWriteTag(source.get(), tag, straight.get());
    }
    // A grey picture has its value in all three channels, of which the last two are passed over.
    const cmsUInt32Number layout = grey ? TYPE_GRAY_FLT | EXTRA_SH(2) : TYPE_RGB_FLT;
    const Profile target = linearRec709(straight.get());
    const Conversion conversion(cmsCreateTransform(source.get(), layout, target.get(), TYPE_RGB_FLT,
                                                   INTENT_RELATIVE_COLORIMETRIC, cmsFLAGS_NOOPTIMIZE),
                                cmsDeleteTransform);
    if (!conversion) return false;
    std::vector<Vec3> row(size_t(image.width));
    for (int y = 0; y < image.height; ++y) {
        cmsDoTransform(conversion.get(), &image.at(0, y), row.data(), cmsUInt32Number(image.width));
        for (int x = 0; x < image.width; ++x) {
            if (isFinite(image.at(x, y))) image.at(x, y) = max(row[size_t(x)], Vec3{});
        }
    }
    return true;
}

}  // namespace bake
