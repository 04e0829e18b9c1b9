(tag_name) @tag

(attribute_name) @tag.attribute

(attribute_value
  [
    "quote"
    (text)
  ] @string)

(id
  "#" @label
  (attribute_value
    (text)? @label))

(class
  "." @type
  (attribute_value
    (text)? @type))

(entity) @character.special

[
  (escape)
  (line_join)
  "\\"
] @string.escape

[
  (comment)
  (html_comment)
] @comment

[
  (declaration)
  "$newline"
] @keyword.directive

(newline_mode) @constant.builtin

(expression) @variable

(pattern) @variable.parameter

[
  "$if"
  "$elseif"
  "$else"
  "$maybe"
  "$nothing"
  "$case"
  "$of"
] @keyword.conditional

"$forall" @keyword.repeat

"$with" @keyword

[
  "#{"
  "@{"
  "@?{"
  "^{"
  "_{"
  "*{"
  "}"
  ":"
] @punctuation.special

[
  "<"
  "</"
  ">"
  "/>"
] @tag.delimiter

[
  "="
  "<-"
] @operator

"," @punctuation.delimiter
