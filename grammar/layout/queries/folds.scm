[
  (element)
  (comment)
  (cdata)
  (doctype)
] @fold
