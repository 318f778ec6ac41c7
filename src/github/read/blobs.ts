// Reads the files that a review asks for, in as few requests as GitHub allows: each request counts against the
// installation's quota, and each round of them adds a round trip to the review.

import { createHash } from "node:crypto";
import { z } from "zod";
import { isGitHubError } from "../api/github-error.js";
import type { RepositoryApi } from "../api/repository-api.js";
import { createRequestLimiter, type RequestLimiter } from "../api/request-limiter.js";
import type { ScopedCache } from "../blob-cache.js";
import type { Blob } from "./trees.js";

const BATCH_FILES = 200;
const BATCH_BYTES = 3_000_000;
/** A failed batch of this size is not halved again, but repeated, and then read file by file. */
const SMALLEST_BATCH = 13;
/** GraphQL cuts a longer text. */
const LONGEST_TEXT_BYTES = 512_000;

type BlobContent = readonly [id: string, content: Uint8Array];

const batchSchema = z.object({
  repository: z.record(z.string(), z.object({ text: z.string().nullish() }).nullable()),
});

/** Reads blobs in GraphQL batches, and through REST whatever GraphQL does not give byte for byte. */
export class BlobReader {
  #hasGraphql = true;
  #next?: { blobs: Blob[][]; contents: Promise<Map<string, Uint8Array>> };

  constructor(
    private readonly api: RepositoryApi,
    private readonly cache: ScopedCache,
  ) {}

  /** Gives every content by blob id, or rejects. What is asked at one time, as for base and head, shares requests. */
  read(blobs: Blob[]): Promise<Map<string, Uint8Array>> {
    if (!this.#next) {
      const asked: Blob[][] = [];
      const contents = Promise.resolve().then(() => {
        this.#next = undefined;
        return this.#readAll(asked.flat());
      });
      this.#next = { blobs: asked, contents };
    }
    this.#next.blobs.push(blobs);
    return this.#next.contents;
  }

  async #readAll(blobs: readonly Blob[]): Promise<Map<string, Uint8Array>> {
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

    const limited = createRequestLimiter();
    const batches = batchesOf(missing().filter(({ size = 0 }) => size <= LONGEST_TEXT_BYTES));
    const texts = await Promise.all(batches.map((batch) => this.#readBatch(batch, limited)));
    for (const [id, content] of texts.flat()) {
      keep(id, content);
    }
    await Promise.all(missing().map(({ id }) => limited(async () => keep(id, await this.#readOne(id)))));
    return contents;
  }

  /** Gives those of the blobs that GraphQL delivers. */
  async #readBatch(ids: string[], limited: RequestLimiter): Promise<BlobContent[]> {
    const texts = await limited(() => this.#tryQuery(ids));
    if (texts || ids.length <= SMALLEST_BATCH) {
      return texts ?? [];
    }
    const halves = [ids.slice(0, ids.length >> 1), ids.slice(ids.length >> 1)];
    return (await Promise.all(halves.map((half) => this.#readBatch(half, limited)))).flat();
  }

  /** Gives `undefined` after a fault, which a smaller batch may get past. */
  async #tryQuery(ids: string[]): Promise<BlobContent[] | undefined> {
    if (!this.#hasGraphql) {
      return [];
    }
    const query = (): Promise<BlobContent[]> =>
      this.#query(ids).catch((error: unknown) => {
        if (!isGitHubError(error, "refusal")) {
          throw error;
        }
        this.#hasGraphql = false;
        return [];
      });
    try {
      return await (ids.length > SMALLEST_BATCH ? query() : this.api.retryingRead(query));
    } catch (error) {
      if (isGitHubError(error, "fault") && !error.waitMs) {
        return undefined;
      }
      throw error;
    }
  }

  async #query(ids: string[]): Promise<BlobContent[]> {
    const fields = ids.map(
      (id, index) =>
        `b${index}: object(oid: ${JSON.stringify(id)}) { ... on Blob { text isTruncated isBinary byteSize } }`,
    );
    const query = `query ($owner: String!, $repo: String!) { repository(owner: $owner, name: $repo) {\n${fields.join("\n")}\n} }`;
    const { repository } = await this.api.query(query, {}, batchSchema);
    // The hash covers all that can go wrong with a text: cut short, binary, or changed by decoding.
    return ids
      .map((id, index) => [id, Buffer.from(repository[`b${index}`]?.text ?? "")] as const)
      .filter(([id, content]) => hasId(content, id));
  }

  #readOne(id: string): Promise<Uint8Array> {
    const schema = z
      .object({ content: z.string() })
      .transform(({ content }) => Buffer.from(content, "base64"))
      .refine((content) => hasId(content, id));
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

/** The length of an id tells the repository's hash algorithm. */
function hasId(content: Uint8Array, id: string): boolean {
  const hash = createHash(id.length === 64 ? "sha256" : "sha1");
  return hash.update(`blob ${content.length}\0`).update(content).digest("hex") === id;
}
