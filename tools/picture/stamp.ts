// Records in a PNG which page it shows. Pixels differ between browsers, so a test compares this to see a stale picture.
import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";

const END_CHUNK_BYTES = 12;

export function stampOf(page: string): Buffer {
  const text = `Source\0${createHash("sha256").update(page).digest("hex")}`;
  const typed = Buffer.from(`tEXt${text}`, "latin1");
  const chunk = Buffer.alloc(typed.length + 8);
  chunk.writeUInt32BE(text.length);
  typed.copy(chunk, 4);
  chunk.writeUInt32BE(crc32(typed), typed.length + 4);
  return chunk;
}

export function stamped(png: Buffer, page: string): Buffer {
  return Buffer.concat([png.subarray(0, -END_CHUNK_BYTES), stampOf(page), png.subarray(-END_CHUNK_BYTES)]);
}
