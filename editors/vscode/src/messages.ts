// The answer to `offside/preview`, and what the extension and its panel say to each other.
// All strings are users' text.

import type * as generated from "./previewTypes";

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export type Answer = generated.Preview<Range>;
export type TemplatePreview = generated.TemplatePreview<Range>;
export type MatchesPreview = generated.MatchesPreview<Range>;
export type TreeNode = generated.TreeNode<Range>;
export type { Excerpt, ExcerptPiece } from "./previewTypes";

export type ToPanel =
  { type: "hint"; text: string } | { type: "preview"; file: string; answer: Answer; cursor: Position };

export type FromPanel =
  | { type: "ready" }
  | { type: "reveal"; range: Range }
  | { type: "revealSample"; path: string; line: number; column: number }
  | { type: "showAll" };
