import * as z from "zod/mini";
import { ruleIds } from "../rules/index.js";
import { defaultConfig } from "./config.js";

/** GitHub answers larger reviews with errors and secondary rate limits. */
const MOST_COMMENTS = 30;

const yamlBooleans = new Map([
  ...["true", "yes", "on"].map((word) => [word, true] as const),
  ...["false", "no", "off"].map((word) => [word, false] as const),
]);

/** Accepts other spellings of a value, while the published schema keeps to the usual one. */
function spelledAs<Schema extends z.ZodMiniType>(
  normalize: (text: string) => unknown,
  schema: Schema,
): z.ZodMiniType<z.output<Schema>> {
  return z.pipe(
    z.transform((value) => (typeof value === "string" ? normalize(value.trim().toLowerCase()) : value)),
    schema,
  );
}

function oneOf<const Word extends string>(words: readonly Word[]): z.ZodMiniType<Word> {
  const error = `one of ${words.map((word) => `\`${word}\``).join(", ")}`;
  return spelledAs((word) => word, z.enum(words, { error }));
}

/** A key may be left out, or left empty as when all its entries are commented out. */
function setting<Schema extends z.ZodMiniType>(
  schema: Schema,
  meta: { description: string; default: unknown },
): z.ZodMiniOptional<z.ZodMiniNullable<Schema>> {
  return z.nullish(schema).check(z.meta(meta));
}

const level = z.optional(oneOf(["off", "note", "warning", "error"]));
const commentCount = { error: `a whole number from 0 to ${MOST_COMMENTS}` };
const glob = { error: 'a glob in quotes, such as `"vendor/**"`' };

/** Each `error` completes the sentence "... must be". */
export const configSchema = z
  .strictObject(
    {
      rules: setting(
        z.strictObject(Object.fromEntries(ruleIds.toSorted().map((id) => [id, level])), {
          error: "a mapping from rule to level, such as `missing-new: note`",
        }),
        { description: "By rule: the level of what it would comment on.", default: defaultConfig.rules },
      ),
      "fail-on": setting(oneOf(["error", "warning", "never"]), {
        description: "The lowest level that fails the check.",
        default: defaultConfig.failOn,
      }),
      ignore: setting(
        z.array(z.string(glob).check(z.minLength(1, glob)), {
          error: 'a list of globs, such as `["vendor/**"]`',
        }),
        {
          description: "Globs of paths that are read for context but not reported on.",
          default: defaultConfig.ignore,
        },
      ),
      "max-comments": setting(
        spelledAs(
          (text) => (/^\d+$/.test(text) ? Number(text) : text),
          z.int(commentCount).check(z.gte(0, commentCount), z.lte(MOST_COMMENTS, commentCount)),
        ),
        {
          description: "The most inline comments on one pull request. The rest is in the check run.",
          default: defaultConfig.maxComments,
        },
      ),
      drafts: setting(
        spelledAs((word) => yamlBooleans.get(word) ?? word, z.boolean({ error: "`true` or `false`" })),
        {
          description: "Whether draft pull requests get comments. They always get the check run.",
          default: defaultConfig.drafts,
        },
      ),
      strict: setting(
        spelledAs((word) => yamlBooleans.get(word) ?? word, z.boolean({ error: "`true` or `false`" })),
        {
          description: "Whether every true finding of the three main rules is at least a warning.",
          default: defaultConfig.strict,
        },
      ),
    },
    { error: "a mapping of settings, such as `fail-on: warning`" },
  )
  .check(z.meta({ title: "impl-review configuration" }));
