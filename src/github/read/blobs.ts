import { createHash } from "node:crypto";
import { z } from "zod";
import { concurrently } from "../api/concurrently.js";
import { isGitHubError } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import type { ScopedCache } from "../blob-cache.js";
import type { Blob } from "./trees.js";

const BATCH_FILES = 100;
const BATCH_BYTES = 2_000_000;
/** A failed batch of this size is not halved again, but read file by file. */
const SMALLEST_BATCH = 13;
/** GraphQL cuts a longer text. */
const LONGEST_TEXT_BYTES = 512_000;

const batchSchema = z.object({
  repository: z.record(z.string(), z.object({ text: z.string().nullish() }).nullable()),
});

/** Reads blobs in GraphQL batches, and through REST whatever GraphQL does not give byte for byte. */
export class BlobReader {
  #hasGraphql = true;

  constructor(
    private readonly api: RepositoryApi,
    private readonly cache: ScopedCache,
  ) {}

  /** Gives every content by blob id, or rejects. */
  async read(blobs: readonly Blob[]): Promise<Map<string, Uint8Array>> {
    const contents = new Map<string, Uint8Array>();
    const wanted = [...new Map(blobs.map((blob) => [blob.id, blob])).values()];
    const missing = (): Blob[] => wanted.filter(({ id }) => !contents.has(id));
    const keep = (id: string, content: Uint8Array): void => {
      contents.set(id, content);
      this.cache.set(`blob:${id}`, content);
    };
    for (const { id } of wanted) {
      const cached = this.cache.get(`blob:${id}`);
      if (cached) {
        contents.set(id, cached);
      }
    }

    const batches = batchesOf(missing().filter(({ size = 0 }) => size <= LONGEST_TEXT_BYTES));
    await concurrently(batches, async (batch) => {
      try {
        if (this.#hasGraphql) {
          for (const [id, content] of await this.#query(batch)) {
            keep(id, content);
          }
        }
      } catch (error) {
        if (isGitHubError(error, "refusal")) {
          this.#hasGraphql = false;
        } else if (!isGitHubError(error, "fault") || error.waitMs) {
          throw error;
        } else if (batch.length > SMALLEST_BATCH) {
          batches.push(batch.splice(batch.length >> 1), batch);
        }
      }
    });
    await concurrently(missing(), async ({ id }) => keep(id, await this.#readOne(id)));
    return contents;
  }

  async #query(ids: string[]): Promise<(readonly [string, Uint8Array])[]> {
    const fields = ids.map(
      (id, index) =>
        `b${index}: object(oid: ${JSON.stringify(id)}) { ... on Blob { text isTruncated isBinary byteSize } }`,
    );
    const query = `query ($owner: String!, $repo: String!) { repository(owner: $owner, name: $repo) {\n${fields.join("\n")}\n} }`;
    const { repository } = await this.api.query(query, {}, batchSchema);
    // The hash covers all that can go wrong with a text: cut short, binary, or changed by decoding.
    return ids
      .map((id, index) => [id, Buffer.from(repository[`b${index}`]?.text ?? "")] as const)
      .filter(([id, content]) => blobIdOf(content) === id);
  }

  #readOne(id: string): Promise<Uint8Array> {
    const schema = z
      .object({ content: z.string() })
      .transform(({ content }) => Buffer.from(content, "base64"))
      .refine((content) => blobIdOf(content) === id);
    return this.api.read("/git/blobs/{id}", { id }, schema);
  }
}

function batchesOf(blobs: Blob[]): string[][] {
  const batches: string[][] = [];
  let bytes = 0;
  for (const { id, size = 0 } of blobs) {
    const open = batches.at(-1);
    if (open && open.length < BATCH_FILES && bytes + size <= BATCH_BYTES) {
      open.push(id);
      bytes += size;
    } else {
      batches.push([id]);
      bytes = size;
    }
  }
  return batches;
}

function blobIdOf(content: Uint8Array): string {
  return createHash("sha1").update(`blob ${content.length}\0`).update(content).digest("hex");
}
