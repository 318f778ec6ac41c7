// The shape of the configuration file. It validates the file, and schema/impl-review.schema.json is generated
// from it, so editors and the parser agree.

import * as z from "zod/mini";
import { ruleIds } from "../rules/index.js";
import { failOnSpellings, levelSpellings } from "./config-spellings.js";
import { defaultConfig } from "./config.js";

/** GitHub answers larger reviews with errors and secondary rate limits. */
const MOST_COMMENTS = 30;

const yamlBooleans = new Map([
  ...["true", "yes", "on"].map((word) => [word, true] as const),
  ...["false", "no", "off"].map((word) => [word, false] as const),
]);

const skippedFileSpellings = new Map<boolean | undefined, string>([
  [true, "always"],
  [false, "never"],
]);

/** Accepts other spellings of a value, which the published schema need not list. */
function spelledAs<Schema extends z.ZodMiniType>(
  normalize: (text: string) => unknown,
  schema: Schema,
): z.ZodMiniType<z.output<Schema>> {
  return z.pipe(
    z.transform((value) => (typeof value === "string" ? normalize(value.trim().toLowerCase()) : value)),
    schema,
  );
}

/** One of `words` in any letter case, or another spelling of one. */
function oneOf<const Word extends string>(
  words: readonly Word[],
  spellings: ReadonlyMap<string, Word>,
): z.ZodMiniType<Word> {
  const error = `one of ${words.map((word) => `\`${word}\``).join(", ")}`;
  const published = z.meta({ enum: [...words, ...spellings.keys()] });
  return spelledAs((word) => spellings.get(word) ?? word, z.enum(words, { error }).check(published));
}

/** A key may be left out, or left empty as when all its entries are commented out. */
function setting<Schema extends z.ZodMiniType>(
  schema: Schema,
  meta: { description: string; default: unknown },
): z.ZodMiniOptional<z.ZodMiniNullable<Schema>> {
  return z.nullish(schema).check(z.meta(meta));
}

const level = z.optional(oneOf(["off", "note", "warning", "error"], levelSpellings));
const yesOrNo = spelledAs(
  (word) => yamlBooleans.get(word) ?? word,
  z.boolean({ error: "`true` or `false`" }),
);
const skippedFiles = z.pipe(
  z.transform((value) => (typeof value === "boolean" ? String(value) : value)),
  spelledAs(
    (word) => skippedFileSpellings.get(yamlBooleans.get(word)) ?? word,
    z
      .enum(["introduced", "always", "never"], { error: "one of `introduced`, `always`, `never`" })
      .check(z.meta({ type: undefined, enum: ["introduced", "always", "never", true, false] })),
  ),
);
const commentCount = { error: `a whole number from 0 to ${MOST_COMMENTS}` };
const glob = { error: 'a glob in quotes, such as `"vendor/**"`' };
const globs = z.array(z.string(glob).check(z.minLength(1, glob)), {
  error: 'a list of globs, such as `["vendor/**"]`',
});
const labelName = { error: "the name of a label" };
const label = z.string(labelName).check(z.minLength(1, labelName));
const levels = z.strictObject(Object.fromEntries(ruleIds.toSorted().map((id) => [id, level])), {
  error: "a mapping from rule to level, such as `missing-new: note`",
});

export const overrideSchema = z.strictObject(
  {
    paths: globs.check(z.minLength(1, { error: "a list of one or more globs" })),
    rules: z.nullish(levels),
    strict: z.nullish(yesOrNo),
  },
  { error: "a mapping with `paths`, and `rules` or `strict`" },
);

/** Each `error` completes the sentence "... must be". */
export const configSchema = z
  .strictObject(
    {
      rules: setting(levels, {
        description: "By rule: the level of what it would comment on.",
        default: defaultConfig.rules,
      }),
      "fail-on": setting(oneOf(["error", "warning", "never"], failOnSpellings), {
        description: "The lowest level that fails the check.",
        default: defaultConfig.failOn,
      }),
      "fail-on-skipped": setting(skippedFiles, {
        description:
          "Which files that could not be read fail the check. `introduced`: those that the change made so.",
        default: defaultConfig.failOnSkipped,
      }),
      ignore: setting(globs, {
        description: "Globs of paths that are read for context but not reported on.",
        default: defaultConfig.ignore,
      }),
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
      drafts: setting(yesOrNo, {
        description: "Whether draft pull requests get comments. They always get the check run.",
        default: defaultConfig.drafts,
      }),
      strict: setting(yesOrNo, {
        description: "Whether every true finding of the three main rules is at least a warning.",
        default: defaultConfig.strict,
      }),
      overrides: setting(z.array(overrideSchema, { error: "a list, whose entries start with `- paths:`" }), {
        description: "Levels for parts of the repository. Where several cover a path, the later wins.",
        default: defaultConfig.overrides,
      }),
      "breaking-labels": setting(z.array(label, { error: 'a list of labels, such as `["next-major"]`' }), {
        description: "Labels that announce a break of the API, beside those whose name says so.",
        default: defaultConfig.breakingLabels,
      }),
      "waiver-label": setting(label, {
        description: "The label with which a maintainer accepts the findings of a pull request.",
        default: defaultConfig.waiverLabel,
      }),
      suppressions: setting(oneOf(["allowed", "need-reason", "need-waiver"], new Map<string, never>()), {
        description: "What a suppression that a change adds must have to hide a finding.",
        default: defaultConfig.suppressions,
      }),
    },
    { error: "a mapping of settings, such as `fail-on: warning`" },
  )
  .check(z.meta({ title: "impl-review configuration" }));
