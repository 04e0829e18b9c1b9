// The answer to `offside/preview`, and what the extension and its panel say to each other.
// All strings are users' text.

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface TreeNode {
  kind: "element" | "text" | "verbatim" | "control" | "cut";
  label: string;
  range: Range | null;
  children: TreeNode[];
}

export interface TemplatePreview {
  kind: "template";
  language: "html" | "xml";
  reading: string;
  range: Range;
  page: string;
  /** The page, with an index into `places` in each element's attribute `data-offside`. */
  located_page: string | null;
  places: { range: Range }[];
  tree: TreeNode[];
  code: string | null;
  notes: string[];
}

export interface Excerpt {
  name: string;
  /** Null for a sample that is a constant of the program. */
  path: string | null;
  /** Lines count from 1 here. */
  lines: { line: number; pieces: { text: string; mark?: "match" | "binding" | "miss" }[] }[];
}

export interface MatchesPreview {
  kind: "matches";
  range: Range;
  summary: string;
  query: {
    name: string;
    why_not: string | null;
    fix: string | null;
    error: string | null;
    notes: string[];
    /** One for each row of the table. Columns count characters, from 1. */
    matches: { sample: string | null; line: number | null; column: number | null }[];
  };
  table: { header: string[]; rows: string[][]; more: number };
  built: string[];
  excerpts: Excerpt[];
}

export type Answer = TemplatePreview | MatchesPreview;

export type ToPanel =
  { type: "hint"; text: string } | { type: "preview"; file: string; answer: Answer; cursor: Position };

export type FromPanel =
  | { type: "ready" }
  | { type: "reveal"; range: Range }
  | { type: "revealSample"; path: string; line: number; column: number }
  | { type: "showAll" };
