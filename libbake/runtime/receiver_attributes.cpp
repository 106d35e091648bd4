#include "bake/runtime/receiver_attributes.h"

#include "bake/format/directions.h"
#include "bake/format/receivers.h"
#include "bake/runtime/internal/gl_api.h"

namespace bake {
namespace {

void describeSlots(GLuint firstLocation, GLsizei stride, size_t firstByte) {
    for (GLuint slot = 0; slot < 3; ++slot) {
        gl().EnableVertexAttribArray(firstLocation + slot);
        gl().VertexAttribPointer(firstLocation + slot, 4, GL_UNSIGNED_BYTE, GL_TRUE, stride,
                                 bufferOffset(firstByte + size_t{4} * slot));
    }
}

}  // namespace

void describeReceiverRecords() {
    gl().EnableVertexAttribArray(0);
    gl().VertexAttribPointer(0, 2, GL_UNSIGNED_SHORT, GL_FALSE, sizeof(ReceiverRecord), nullptr);
    describeSlots(1, sizeof(ReceiverRecord), offsetof(ReceiverRecord, rgbm));
}

void describeDirectionRecords() { describeSlots(4, sizeof(DirectionRecord), 0); }

}  // namespace bake
