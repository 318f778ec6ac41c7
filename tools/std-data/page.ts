import { readFileSync } from "node:fs";
import type { ImplFact } from "../../src/rust/syntax/facts.js";
import { extractFacts } from "../../src/rust/syntax/file.js";

/** An impl block as text, and its header as facts. */
export interface ImplText {
  fact: ImplFact;
  header: string;
  members: string[];
}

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

  /** The item's own declaration, with its public fields and its variants. */
  get declaration(): string {
    return toRust(/<pre class="rust item-decl">(.*?)<\/pre>/s.exec(this.html)?.[1] ?? "");
  }

  /** The impl blocks under the headings, with their stable members. Those that are not Rust are left out. */
  impls(...headings: string[]): ImplText[] {
    const blocks = headings.flatMap((heading) =>
      this.section(heading).split('<h3 class="code-header">').slice(1),
    );
    return blocks.flatMap((block) => {
      const header = toRust(block.slice(0, block.indexOf("</h3>")));
      const { impls, negativeImpls } = extractFacts(`${header} {}`).items;
      const fact = impls[0] ?? negativeImpls[0];
      return fact ? { fact, header, members: stableMembers(block) } : [];
    });
  }

  members(...headings: string[]): string[] {
    return headings.flatMap((heading) => stableMembers(this.section(heading)));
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

/** Each without its `;` or body. */
function stableMembers(html: string): string[] {
  const isMarked = (member: string, mark: string): boolean =>
    new RegExp(`^(?:(?!<div class=.docblock|<section).)*stab ${mark}`, "s").test(member);
  return html
    .split('<h4 class="code-header">')
    .slice(1)
    .filter((member) => !isMarked(member, "unstable"))
    .map((member) => {
      const code = toRust(member.slice(0, member.indexOf("</h4>")));
      const declaration = code.replace(/^((?:pub )?const \w+: .*?) = .*/, "$1");
      return (isMarked(member, "deprecated") ? "#[deprecated] " : "") + declaration;
    });
}

function toRust(html: string): string {
  return (
    html
      .replace(
        /(?:\w+::)*<a class="(?:struct|enum|union|trait|type)"[^>]*title="\w+ (?:std|core|alloc)::([\w:]+)">[^<]*<\/a>/g,
        "std::$1",
      )
      .replace(/<a href="#" class="tooltip".*?<\/a>|<div class="code-attribute">.*?<\/div>/gs, "")
      .replace(/<summary class="hideme">.*?<\/summary>|<span class="comment">.*?<\/span>/gs, "")
      .replace(/<div class="where">/g, " ")
      .replace(/<[^>]*>/g, "")
      .replace(/&lt;/g, "<")
      .replace(/&gt;/g, ">")
      .replace(/&#39;/g, "'")
      .replace(/&quot;/g, '"')
      .replace(/&amp;/g, "&")
      // An impl for a tuple of one stands for those of all lengths.
      .replace(/\((\w+)₁, \w+₂, …, \w+ₙ\)/g, "($1,)")
      .replace(/\s+/g, " ")
      .replace(/[ ,]+$/, "")
      .trim()
  );
}
