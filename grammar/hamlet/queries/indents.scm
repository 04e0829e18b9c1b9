([
  (element)
  (control)
] @indent.begin
  (#set! indent.immediate 1))

[
  (comment)
  (html_comment)
] @indent.auto
