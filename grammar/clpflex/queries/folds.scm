[
  (clause)
  (query)
  (arguments)
  (list)
  (parenthesized)
  (comment)
] @fold
