import { z } from "zod";

/** An id as text, since past 2^53 Octokit gives a bigint, and GraphQL gives a string. */
export const idSchema = z.union([z.number(), z.bigint(), z.string()]).transform(String);
