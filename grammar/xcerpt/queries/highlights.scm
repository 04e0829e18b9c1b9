(comment) @comment

(string) @string

(regex) @string.regexp

(number) @number

(label) @tag

(element
  label: (string) @tag)

(attributes
  (children
    (element
      label: (_) @tag.attribute)))

(variable
  name: (identifier) @variable)

(resource
  address: (string) @string.special.path)

[
  "CONSTRUCT"
  "GOAL"
  "FROM"
  "WHERE"
  "END"
  "in"
  "resource"
  "attributes"
  "var"
  "desc"
  "optional"
  "with"
  "default"
  "without"
  "all"
  "some"
  "order"
  "by"
  "ascending"
  "descending"
] @keyword

[
  "and"
  "or"
  "not"
] @keyword.operator

[
  "~>"
  "->"
  "="
  "=="
  "!="
  "<"
  "<="
  ">"
  ">="
] @operator

[
  "{"
  "}"
  "{{"
  "}}"
  "["
  "]"
  "[["
  "]]"
] @punctuation.bracket

"," @punctuation.delimiter
