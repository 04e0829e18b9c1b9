// The preview of a template: its page, its tree and what it generates.

import type { Position, TemplatePreview, TreeNode } from "../messages";
import { codeBlock, colouredLabel, markupBlock } from "./colours";
import { contains, element, link, Section } from "./dom";
import { Page } from "./page";

function label({ kind, label }: TreeNode): (Node | string)[] {
  if (kind === "text") return colouredLabel(label);
  if (kind === "verbatim" || kind === "cut") return [element("span", "comment", label)];
  const name = label.split(" ", 1)[0] ?? "";
  return [element("span", kind === "element" ? "tag" : "keyword", name), ...colouredLabel(label.slice(name.length))];
}

export class TemplateView {
  private readonly page = new Page();
  private readonly pageSection = new Section("page");
  private readonly tree = new Section("tree");
  private readonly code = new Section("code");
  private readonly markup = new Section("markup");
  readonly root = element("main", "", this.pageSection.root, this.tree.root, this.code.root, this.markup.root);
  private rows: [TreeNode, HTMLElement][] = [];
  private drawn = "";

  constructor() {
    this.pageSection.body.append(this.page.frame);
  }

  show(preview: TemplatePreview, cursor: Position): void {
    const isPage = preview.language === "html";
    this.pageSection.setTitle(isPage && "Page");
    if (isPage) this.page.show(preview, cursor);
    const content = JSON.stringify(preview);
    if (content !== this.drawn) {
      this.drawn = content;
      this.rows = [];
      this.tree.show("Tree", [this.list(preview.tree)]);
      this.code.show("Generated Curry", preview.code === null ? [] : [codeBlock(preview.code)]);
      this.markup.show(`Generated ${preview.language.toUpperCase()}`, [markupBlock(preview.page)]);
    }
    const current = this.rows.findLast(([node]) => node.range && contains(node.range, cursor))?.[1];
    for (const [, row] of this.rows) row.classList.toggle("current", row === current);
    current?.scrollIntoView({ block: "nearest" });
  }

  private list(nodes: TreeNode[]): HTMLElement {
    const list = element("ul");
    for (const node of nodes) {
      const row = element("div", "row", ...label(node));
      this.rows.push([node, link(row, node.range ? { type: "reveal", range: node.range } : undefined)]);
      const containsOnlyText = node.children.length === 1 && node.children[0]?.kind === "text";
      list.append(
        element(
          "li",
          containsOnlyText ? "one-line" : "",
          row,
          ...(node.children.length > 0 ? [this.list(node.children)] : []),
        ),
      );
    }
    return list;
  }
}
