import { readFileSync } from "node:fs";
import type { Items } from "../../src/rust/syntax/facts.js";
import { extractFacts } from "../../src/rust/syntax/file.js";

/** One rustdoc page, turned back into Rust with every linked name as a full path. */
export class Page {
  private readonly html: string;

  constructor(file: string) {
    this.html = readFileSync(file, "utf8");
  }

  /** The same for all pages of one item. */
  get sourceLink(): string | undefined {
    return /<span class="sub-heading">.*?<a class="src" href="[./]*([^"]+)"/s.exec(this.html)?.[1];
  }

  get isUnstable(): boolean {
    return /^(?:(?!<details class="toggle top-doc"|<h2 ).)*stab unstable/s.test(
      this.html.slice(this.html.indexOf('id="main-content"')),
    );
  }

  /** The item's own declaration, up to its body. */
  get declaration(): string {
    const code = /<pre class="rust item-decl">(.*?)<\/pre>/s.exec(this.html)?.[1] ?? "";
    return toRust(code).replace(/\s*(\{|\(\s*(\/\*|pub ))[^]*$/, "");
  }

  /** The impl blocks under a heading, with their stable members. */
  impls(heading: string): Items["impls"] {
    const blocks = this.section(heading).split('<h3 class="code-header">').slice(1);
    return blocks.flatMap((block) => {
      const header = toRust(block.slice(0, block.indexOf("</h3>")));
      return parse(`${header} { ${stableMembers(block)} }`).impls;
    });
  }

  members(heading: string): string {
    return stableMembers(this.section(heading));
  }

  /** The names of the deprecated functions under a heading. */
  deprecatedMembers(heading: string): string[] {
    return this.section(heading)
      .split('<h4 class="code-header">')
      .slice(1)
      .filter((member) => /^(?:(?!<div class=.docblock|<section).)*stab deprecated/s.test(member))
      .flatMap((member) => /\bfn (\w+)/.exec(toRust(member))?.[1] ?? []);
  }

  /** Names and full paths, for a page of re-exports. */
  get reexports(): [string, string][] {
    const entries = this.html.matchAll(/<dt id="reexport\.(\w+)"[^>]*>(.*?)<\/dt>/gs);
    return [...entries].flatMap(([, name = "", html = ""]) => {
      const path = new RegExp(`title="(?:struct|enum|trait) (?:std|core)::([\\w:]+::${name})"`).exec(
        html,
      )?.[1];
      return path && !html.includes("stab unstable") ? [[name, path] as [string, string]] : [];
    });
  }

  private section(heading: string): string {
    const sections = this.html.split(/<h2 id="(?=[^"]*" class="section-header")/);
    return sections.find((section) => section.startsWith(`${heading}"`)) ?? "";
  }
}

export function parse(rust: string): Items {
  return extractFacts(rust).items;
}

function stableMembers(html: string): string {
  return html
    .split('<h4 class="code-header">')
    .slice(1)
    .filter((member) => !/^(?:(?!<div class=.docblock|<section).)*stab unstable/s.test(member))
    .map((member) => toRust(member.slice(0, member.indexOf("</h4>"))))
    .filter((member) => /\bfn |^type Target/.test(member))
    .map((member) => (member.startsWith("type") ? `${member};` : `${member} {}`))
    .join("\n");
}

function toRust(html: string): string {
  return html
    .replace(/<a class="(?:struct|enum|union|trait|type)"[^>]*title="\w+ ([\w:]+)">[^<]*<\/a>/g, "$1")
    .replace(/<a href="#" class="tooltip".*?<\/a>|<div class="code-attribute">.*?<\/div>/gs, "")
    .replace(/<div class="where">/g, " ")
    .replace(/<[^>]*>/g, "")
    .replace(/&lt;/g, "<")
    .replace(/&gt;/g, ">")
    .replace(/&#39;/g, "'")
    .replace(/&quot;/g, '"')
    .replace(/&amp;/g, "&");
}
