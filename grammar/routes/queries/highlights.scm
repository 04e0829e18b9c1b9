(comment) @comment

(literal) @string.special.path

(path
  "/" @punctuation.delimiter)

[
  "#"
  "*"
  "+"
  ":"
] @punctuation.special

"!" @operator

[
  (type)
  (site)
] @type

(route_name) @constructor

(method) @keyword

(getter) @function

; The name of a subsite's type may be all capitals.
((method) @type
  .
  (getter))

(attribute) @attribute

(line_join) @string.escape
