[
  (rule)
  (children)
  (and_query)
  (or_query)
  (in_query)
  (and_condition)
  (or_condition)
] @indent.begin

[
  "FROM"
  "WHERE"
] @indent.branch

[
  "END"
  "}"
  "}}"
  "]"
  "]]"
] @indent.branch @indent.end

(comment) @indent.auto
