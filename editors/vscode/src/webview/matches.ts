// The preview of a pattern: its matches, its results, and the marked samples.

import type { Excerpt, ExcerptPiece, FromPanel, MatchesPreview } from "../messages";
import { colouredMarkup, colouredValue, markupBlock } from "./colours";
import { element, link, Section } from "./dom";

const MARK_TITLES = { match: "A matched node", binding: "A variable's value", miss: "The nearest miss" };

function revealSample(
  path: string | null | undefined,
  line: number | null,
  column: number | null,
): FromPanel | undefined {
  return path && line ? { type: "revealSample", path, line, column: column ?? 1 } : undefined;
}

function table({ table, query, excerpts }: MatchesPreview): Node[] {
  if (table.rows.length === 0 || table.header.length === 0) return [];
  const rows = table.rows.map((cells, index) => {
    const match = query.matches[index];
    const path = excerpts.find((excerpt) => excerpt.path === match?.sample)?.path;
    const row = element("tr", "", ...cells.map((cell) => element("td", "", ...colouredValue(cell))));
    return link(row, match && revealSample(path, match.line, match.column));
  });
  const header = element("tr", "", ...table.header.map((name) => element("th", "", name)));
  const shown = element("table", "", element("thead", "", header), element("tbody", "", ...rows));
  const more = link(element("p", "more", `Show ${String(table.more)} more`), { type: "showAll" });
  return table.more > 0 ? [shown, more] : [shown];
}

function markedLine(pieces: ExcerptPiece[]): HTMLElement {
  const shown = element("span", "text");
  const line = pieces.map((piece) => piece.text).join("");
  let start = 0;
  for (const { text, mark } of pieces) {
    const content = colouredMarkup(line, start, (start += text.length));
    if (mark) shown.append(Object.assign(element("mark", mark, ...content), { title: MARK_TITLES[mark] }));
    else shown.append(...content);
  }
  return shown;
}

function excerptLines({ path, lines }: Excerpt): Node[] {
  return lines.flatMap(({ line, pieces }, index) => {
    if (pieces.length === 0 && index === lines.length - 1) return [];
    const text = markedLine(pieces);
    const row = link(
      element("div", "line", element("span", "number", String(line)), text),
      revealSample(path, line, 1),
    );
    const followsGap = line > (lines[index - 1]?.line ?? 0) + 1;
    return followsGap ? [element("div", "line", element("span", "number", "⋮")), row] : [row];
  });
}

export class MatchesView {
  private readonly matches = new Section("matches");
  private readonly results = new Section("results");
  private readonly samples = new Section("samples");
  readonly root = element("main", "", this.matches.root, this.results.root, this.samples.root);
  private drawn = "";

  show(preview: MatchesPreview): void {
    const content = JSON.stringify(preview);
    if (content === this.drawn) return;
    this.drawn = content;
    const { built, excerpts } = preview;
    this.matches.show("Matches", table(preview));
    this.results.show("Results", built.map(markupBlock));
    const named = (excerpt: Excerpt) => (excerpts.length > 1 ? [element("h3", "", excerpt.name)] : []);
    this.samples.show(
      excerpts.length > 1 ? "Samples" : "Sample",
      excerpts.flatMap((excerpt) => [...named(excerpt), ...excerptLines(excerpt)]),
    );
    this.samples.body.querySelector("mark")?.scrollIntoView({ block: "nearest" });
  }
}
