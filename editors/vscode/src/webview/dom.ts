// Builds the panel's elements. Users' text only ever becomes text nodes.

import type { FromPanel, Position, Range } from "../messages";

interface State {
  collapsed: string[];
}

declare function acquireVsCodeApi(): {
  postMessage(message: FromPanel): void;
  getState(): State | undefined;
  setState(state: State): void;
};

export const host = acquireVsCodeApi();

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = document.createElement(tag);
  created.className = className;
  created.append(...children);
  return created;
}

/** Sends `message` when `target` is clicked or Enter is pressed on it. */
export function link<Target extends HTMLElement>(target: Target, message: FromPanel | undefined): Target {
  if (!message) return target;
  target.classList.add("link");
  target.tabIndex = 0;
  target.addEventListener("click", (event) => {
    event.stopPropagation();
    // A drag that selects text is not a click.
    if (getSelection()?.isCollapsed !== false) host.postMessage(message);
  });
  target.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target === target) host.postMessage(message);
  });
  return target;
}

export function contains({ start, end }: Range, at: Position): boolean {
  const isInOrder = (a: Position, b: Position) => a.line < b.line || (a.line === b.line && a.character <= b.character);
  return isInOrder(start, at) && isInOrder(at, end);
}

/** A part of the panel that scrolls on its own, and that its heading collapses. */
export class Section {
  readonly body = element("div", "body");
  readonly root: HTMLElement;
  private readonly heading = element("button");

  constructor(name: string) {
    this.root = element("section", name, element("h2", "", this.heading), this.body);
    const collapsed = () => host.getState()?.collapsed ?? [];
    const apply = () => {
      this.root.classList.toggle("collapsed", collapsed().includes(name));
      this.heading.ariaExpanded = String(!collapsed().includes(name));
    };
    this.heading.addEventListener("click", () => {
      const others = collapsed().filter((it) => it !== name);
      host.setState({ collapsed: collapsed().includes(name) ? others : [...others, name] });
      apply();
    });
    apply();
  }

  /** Sets the title. A section without one is hidden. */
  setTitle(title: string | false): void {
    this.root.hidden = !title;
    this.heading.textContent = title || "";
  }

  show(title: string, content: Node[]): void {
    this.setTitle(content.length > 0 && title);
    this.body.replaceChildren(...content);
  }
}
