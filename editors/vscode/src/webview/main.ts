// The panel's script.

import type { Answer, ToPanel } from "../messages";
import { element, host, link } from "./dom";
import { MatchesView } from "./matches";
import style from "./style.css";
import { TemplateView } from "./template";

const header = element("header");
const template = new TemplateView();
const matches = new MatchesView();

function heading(file: string, answer: Answer): Node[] {
  const title = (name: string, detail: string) =>
    link(element("h1", "", name, " ", element("span", "detail", detail)), { type: "reveal", range: answer.range });
  const notes = (texts: (string | null)[], kind: string) =>
    texts.flatMap((text) => (text ? [element("p", `note ${kind}`, text)] : []));
  if (answer.kind === "template") {
    const detail = answer.reading === "currypp" ? "as currypp builds it" : "";
    return [title(file, detail), ...notes(answer.notes, "")];
  }
  const { name, error, why_not: whyNot, fix } = answer.query;
  return [
    title(name, error ? "" : answer.summary),
    ...notes([error ?? whyNot], "warning"),
    ...notes([fix && `Quick fix: ${fix}`, ...answer.query.notes], ""),
  ];
}

function show(message: ToPanel): void {
  const kind = message.type === "preview" ? message.answer.kind : undefined;
  template.root.hidden = kind !== "template";
  matches.root.hidden = kind !== "matches";
  if (message.type === "hint") {
    header.replaceChildren(element("p", "hint", message.text));
    return;
  }
  header.replaceChildren(...heading(message.file, message.answer));
  if (message.answer.kind === "template") template.show(message.answer, message.cursor);
  else matches.show(message.answer);
}

document.head.append(element("style", "", style));
document.body.append(header, template.root, matches.root);
show({ type: "hint", text: "" });
addEventListener("message", (event: MessageEvent<ToPanel>) => {
  show(event.data);
});
host.postMessage({ type: "ready" });
