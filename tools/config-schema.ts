// Writes the JSON Schema of the configuration file, to schema/ or to the file that is named.
import { writeFileSync } from "node:fs";
import { format } from "prettier";
import { toJSONSchema } from "zod/mini";
import { packageFile } from "../src/package.js";
import { configSchema } from "../src/review/config-schema.js";

const schema = toJSONSchema(configSchema, {
  target: "draft-7",
  // Keys with underscores are valid too. As patterns, they stay out of an editor's completions.
  override({ jsonSchema }) {
    const respelled = Object.entries(jsonSchema.properties ?? {})
      .filter(([key]) => key.includes("-"))
      .map(([key]) => {
        const parent = key in configSchema.shape ? "#" : "#/properties/rules/anyOf/0";
        return [`^${key.replaceAll("-", "_")}$`, { $ref: `${parent}/properties/${key}` }] as const;
      });
    if (respelled.length > 0) {
      jsonSchema.patternProperties = Object.fromEntries(respelled);
    }
  },
});
const text = await format(JSON.stringify(schema, undefined, 2), { parser: "json", printWidth: 110 });
writeFileSync(process.argv[2] ?? packageFile("schema/impl-review.schema.json"), text);
