[
  (rule)
  (children)
  (and_query)
  (or_query)
  (in_query)
  (and_condition)
  (or_condition)
  (comment)
] @fold
