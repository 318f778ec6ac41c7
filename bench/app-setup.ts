import { AppProcess } from "../tools/app-process.js";
import { StandIn } from "../tools/stand-in/index.js";

export const API_LATENCY_MS = 50;

/** Runs `work` against a fresh `serve` process and a stand-in that answers with GitHub's latency. */
export async function withApp<T>(work: (github: StandIn, app: AppProcess) => Promise<T>): Promise<T> {
  const github = await StandIn.start();
  const app = await AppProcess.spawn(github.appEnv);
  try {
    await app.listening();
    await app.settled();
    github.webhooks.url = app.webhookUrl;
    github.latencyMs = API_LATENCY_MS;
    return await work(github, app);
  } finally {
    await app.stop();
    await github.stop();
  }
}

/** A crate of `fileCount` Rust files, each module using the one before it. */
export function crateOf(fileCount: number): Record<string, string> {
  const modules = Array.from({ length: fileCount - 1 }, (_, index) => index);
  return {
    "Cargo.toml": '[package]\nname = "bench"\nversion = "0.1.0"\nedition = "2021"\n',
    "src/lib.rs": modules.map((index) => `pub mod part${index};\n`).join(""),
    ...Object.fromEntries(modules.map((index) => [pathOf(index), moduleOf(index)])),
  };
}

/** Gives each of these modules a method with one finding. */
export function changeTo(modules: readonly number[], method: string): Record<string, string> {
  const added = (index: number): string =>
    `\nimpl Part${index} {\n    pub fn ${method}(self) -> usize {\n        self.items.len()\n    }\n}\n`;
  return Object.fromEntries(modules.map((index) => [pathOf(index), moduleOf(index) + added(index)]));
}

function pathOf(index: number): string {
  return `src/part${index}.rs`;
}

/** About 200 lines. */
function moduleOf(index: number): string {
  const parent = index === 0 ? "String" : `crate::part${index - 1}::Part${index - 1}`;
  const method = (_: unknown, step: number): string => `
    /// Counts the items that are longer than \`limit\`.
    pub fn longer_${step}(&self, limit: usize) -> usize {
        let mut count = ${step};
        for item in self.items.iter().filter(|item| item.len() > limit) {
            count += item.chars().filter(|letter| letter.is_alphabetic()).count();
        }
        count
    }
`;
  return `#[derive(Debug, Default)]
pub struct Part${index} {
    pub parent: Option<Box<${parent}>>,
    items: Vec<String>,
}

impl Part${index} {
    pub fn new() -> Self {
        Self::default()
    }
${Array.from({ length: 21 }, method).join("")}}
`;
}
