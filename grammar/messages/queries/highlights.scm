(comment) @comment

(message_name) @constructor

(parameter_name) @variable.parameter

(type) @type

"@" @operator

":" @punctuation.delimiter

(text) @string

(escape) @string.escape

(expression) @variable

[
  "#{"
  "}"
] @punctuation.special
