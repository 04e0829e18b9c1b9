// The rendered page, in a frame that runs no script and loads nothing.

import type { Position, TemplatePreview } from "../messages";
import { contains, element, host } from "./dom";

/** The panel's policy and the sandbox also block these, except for hints such as `rel=preconnect`. */
const ACTIVE_ELEMENTS = "script, link, meta, base, iframe, frame, object, embed";
const PLACE_ATTRIBUTE = "data-offside";
const CURRENT_ATTRIBUTE = "data-offside-current";
const MARKER_STYLE = `[${CURRENT_ATTRIBUTE}] { outline: 2px solid #3794ff80; outline-offset: 1px }`;

function inert(markup: string): Document {
  const page = new DOMParser().parseFromString(markup, "text/html");
  for (const active of page.querySelectorAll(ACTIVE_ELEMENTS)) active.remove();
  for (const anchor of page.querySelectorAll("a, area")) {
    for (const attribute of anchor.attributes) if (attribute.localName === "href") attribute.value = "#";
  }
  page.head.append(element("style", "", MARKER_STYLE));
  return page;
}

export class Page {
  readonly frame = element("iframe");
  private markup: string | undefined;
  private shown: { preview: TemplatePreview; cursor: Position } | undefined;

  constructor() {
    this.frame.title = "The rendered page";
    // There is no `allow-scripts`. The shared origin lets the panel replace the page and see clicks.
    this.frame.sandbox.add("allow-same-origin");
    this.frame.srcdoc = "<!doctype html>";
    this.frame.addEventListener("load", () => {
      this.frame.contentDocument?.addEventListener("click", this.clicked);
      this.frame.contentDocument?.addEventListener("auxclick", this.clicked);
      this.markup = undefined;
      if (this.shown) this.show(this.shown.preview, this.shown.cursor);
    });
  }

  show(preview: TemplatePreview, cursor: Position): void {
    this.shown = { preview, cursor };
    const page = this.frame.contentDocument;
    const markup = preview.located_page ?? preview.page;
    if (!page) return;
    if (markup !== this.markup) {
      const { scrollLeft, scrollTop } = page.documentElement;
      page.documentElement.replaceWith(inert(markup).documentElement);
      page.documentElement.scrollTo(scrollLeft, scrollTop);
      this.markup = markup;
    }
    this.markCursor(page, cursor);
  }

  private rangeOf(built: Element | null | undefined) {
    return built ? this.shown?.preview.places[Number(built.getAttribute(PLACE_ATTRIBUTE))]?.range : undefined;
  }

  private markCursor(page: Document, cursor: Position): void {
    let innermost: Element | undefined;
    for (const built of page.querySelectorAll(`body [${PLACE_ATTRIBUTE}]`)) {
      built.removeAttribute(CURRENT_ATTRIBUTE);
      const range = this.rangeOf(built);
      if (range && contains(range, cursor) && (innermost?.contains(built) ?? true)) innermost = built;
    }
    innermost?.setAttribute(CURRENT_ATTRIBUTE, "");
    innermost?.scrollIntoView({ block: "nearest" });
  }

  private readonly clicked = (event: MouseEvent): void => {
    const target = event.target as Element;
    if (event.type !== "click" || target.closest("a, area")) event.preventDefault();
    const range = this.rangeOf(target.closest(`[${PLACE_ATTRIBUTE}]`));
    if (range) host.postMessage({ type: "reveal", range });
  };
}
