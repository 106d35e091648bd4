// Reads the files that a standalone page holds. preview/page_file.h describes how they are packed.

/** @param {string} base64 @returns {Bytes} */
function decodeBase64(base64) {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; ++i) bytes[i] = text.charCodeAt(i);
    return bytes;
}

/** @param {PackedFile} file @returns {Promise<Bytes>} */
export async function unpack({ bytes: base64, block, steps }) {
    const inflated = new Blob([decodeBase64(base64)]).stream().pipeThrough(new DecompressionStream("deflate"));
    const bytes = new Uint8Array(await new Response(inflated).arrayBuffer());
    steps.forEach((step, index) => {
        if (step === 0) return;
        const end = Math.min((index + 1) * block, bytes.length);
        for (let at = Math.max(index * block, step); at < end; ++at) bytes[at] += bytes[at - step];
    });
    return bytes;
}
