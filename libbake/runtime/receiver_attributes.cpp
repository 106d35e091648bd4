#include "bake/runtime/receiver_attributes.h"

#include <GLES3/gl3.h>

#include "bake/format/directions.h"
#include "bake/format/receivers.h"

namespace bake {
namespace {

const void* bufferOffset(size_t bytes) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): GLES takes an offset as a pointer
    return reinterpret_cast<const void*>(bytes);
}

void describeSlots(GLuint firstLocation, GLsizei stride, size_t firstByte) {
    for (GLuint slot = 0; slot < 3; ++slot) {
        glEnableVertexAttribArray(firstLocation + slot);
        glVertexAttribPointer(firstLocation + slot, 4, GL_UNSIGNED_BYTE, GL_TRUE, stride,
                              bufferOffset(firstByte + size_t{4} * slot));
    }
}

}  // namespace

void describeReceiverRecords() {
    glEnableVertexAttribArray(0);
    glVertexAttribPointer(0, 2, GL_UNSIGNED_SHORT, GL_FALSE, sizeof(ReceiverRecord), nullptr);
    describeSlots(1, sizeof(ReceiverRecord), offsetof(ReceiverRecord, rgbm));
}

void describeDirectionRecords() { describeSlots(4, sizeof(DirectionRecord), 0); }

}  // namespace bake
