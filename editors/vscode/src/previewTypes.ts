// The response to `offside/preview`. `R` is the type of a range in the document.
// Generated from server/crates/ide/src/panel by `UPDATE_EXPECT=1 cargo test -p offside-ide --lib typescript`.

// prettier-ignore
/**
 * Where an element of the page is in the template.
 */
export type ElementSource<R> = { range: R, };

// prettier-ignore
/**
 * The lines of a sample around its marked nodes.
 */
export type Excerpt = { name: string,
/**
 * A sample that is a constant of the program has no path.
 */
path: string | null, lines: Array<ExcerptLine>, };

// prettier-ignore
export type ExcerptLine = {
/**
 * Counted from 1.
 */
line: number, pieces: Array<ExcerptPiece>, };

// prettier-ignore
export type ExcerptPiece = { text: string, mark?: Mark, };

// prettier-ignore
export type LocatedMatch = {
/**
 * In characters, counted from 1.
 */
column: number | null, sample: string | null, line: number | null, bindings: Record<string, unknown>, };

// prettier-ignore
/**
 * Why a node of a sample is highlighted.
 */
export type Mark = "match" | "binding" | "miss";

// prettier-ignore
export type MatchesPreview<R> = { range: R, summary: string,
/**
 * The whole report as plain text.
 */
text: string, table: Table,
/**
 * The results that belong to no single match, as XML.
 */
built: Array<string>, excerpts: Array<Excerpt>, query: QueryResult, };

// prettier-ignore
export type PageLanguage = "html" | "xml";

// prettier-ignore
export type Preview<R> = { "kind": "template" } & TemplatePreview<R> | { "kind": "matches" } & MatchesPreview<R>;

// prettier-ignore
/**
 * A query in the JSON format of `offside match`.
 */
export type QueryResult = {
/**
 * One for each row of the table.
 */
matches: Array<LocatedMatch>, results: unknown[], name: string, line: number, complete: boolean, why_not: string | null, fix: string | null, error: string | null, unchecked: number, notes: Array<string>, };

// prettier-ignore
/**
 * Each cell is one line of plain text.
 */
export type Table = { header: Array<string>, rows: Array<Array<string>>,
/**
 * How many rows were left out.
 */
more: number, };

// prettier-ignore
export type TemplatePreview<R> = { language: PageLanguage, reading: string, range: R, page: string,
/**
 * For HTML, the page with an index into `places` in each element's `data-offside` attribute.
 */
located_page: string | null, places: Array<ElementSource<R>>, tree: Array<TreeNode<R>>,
/**
 * The generated expression, for a template in a Curry module.
 */
code: string | null, notes: Array<string>, };

// prettier-ignore
export type TreeNode<R> = { kind: TreeNodeKind, label: string, range: R | null, children: Array<TreeNode<R>>, };

// prettier-ignore
/**
 * A `cut` node replaces nodes that were left out.
 */
export type TreeNodeKind = "element" | "text" | "verbatim" | "control" | "cut";
