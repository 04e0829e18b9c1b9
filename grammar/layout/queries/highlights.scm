(tag_name) @tag

(attribute_name) @tag.attribute

(attribute_value
  [
    "quote"
    (text)
  ] @string)

(entity) @character.special

(escape) @string.escape

(comment) @comment

(cdata) @markup.raw

[
  (doctype)
  (processing_instruction)
] @keyword.directive

(expression) @variable

[
  "{"
  "}"
  "{{"
  "}}"
] @punctuation.special

[
  "<"
  "</"
  ">"
  "/>"
] @tag.delimiter

"=" @operator
