// Writes the JSON Schema of the configuration file, to schema/ or to the file that is named.
import { writeFileSync } from "node:fs";
import { format } from "prettier";
import { toJSONSchema } from "zod/mini";
import { packageFile } from "../src/package.js";
import { configSchema } from "../src/review/config-schema.js";

const schema = toJSONSchema(configSchema, { target: "draft-7" });
const text = await format(JSON.stringify(schema, undefined, 2), { parser: "json", printWidth: 110 });
writeFileSync(process.argv[2] ?? packageFile("schema/impl-review.schema.json"), text);
