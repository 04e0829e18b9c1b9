[
  (clause)
  (query)
  (arguments)
  (list)
  (parenthesized)
] @indent.begin

[
  ")"
  "]"
] @indent.branch @indent.end

"." @indent.end

(comment) @indent.auto
