(element) @indent.begin

(end_tag) @indent.branch @indent.end

; Columns are the structure here, so a line keeps the one that it has.
[
  (text)
  (comment)
  (cdata)
  (script_text)
  (style_text)
] @indent.auto
