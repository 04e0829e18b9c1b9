[
  (element)
  (control)
  (text_line)
] @fold
