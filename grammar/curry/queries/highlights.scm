[
  (comment)
  (block_comment)
  (prose)
] @comment

(pragma) @keyword.directive

(string) @string

(character) @character

(number) @number

(capitalized) @constructor

(operator) @operator

(language) @label

[
  (block_open)
  (block_close)
  (bird_track)
] @punctuation.special

[
  "class"
  "data"
  "default"
  "deriving"
  "do"
  "external"
  "free"
  "in"
  "infix"
  "infixl"
  "infixr"
  "instance"
  "let"
  "newtype"
  "type"
  "where"
] @keyword

[
  "case"
  "fcase"
  "of"
  "if"
  "then"
  "else"
] @keyword.conditional

[
  "module"
  "import"
] @keyword.import

[
  "("
  ")"
  "["
  "]"
  "{"
  "}"
] @punctuation.bracket

[
  ","
  ";"
] @punctuation.delimiter
