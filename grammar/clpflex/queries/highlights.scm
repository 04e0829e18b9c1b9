(comment) @comment

(atom) @string.special.symbol

(quoted_atom) @string

(number) @number

(variable) @variable

((variable) @variable.builtin
  (#eq? @variable.builtin "_"))

(compound
  functor: (_) @function.call)

; An atom where a goal stands is a call.
[
  (clause
    body: (atom) @function.call)
  (query
    (atom) @function.call)
  (conjunction
    (atom) @function.call)
  (disjunction
    (atom) @function.call)
  (if_then
    (atom) @function.call)
  (negation
    (atom) @function.call)
]

; The operands of a relation are data, not goals.
(relation
  (compound
    functor: (_) @constructor))

(arguments
  (compound
    functor: (_) @constructor))

(list
  (compound
    functor: (_) @constructor))

((compound
  functor: (atom) @function.builtin)
  (#any-of? @function.builtin "xml2pro" "pro2xml" "newdoc" "findall" "atom2number"))

(clause
  head: [
    (atom) @function
    (compound
      functor: (_) @function)
  ])

(cut) @keyword

[
  ":-"
  "?-"
] @keyword

[
  "=*="
  "="
  "\\="
  "=="
  "\\=="
  "=:="
  "=\\="
  "<"
  ">"
  "=<"
  ">="
  "@<"
  "@>"
  "@=<"
  "@>="
  "+"
  "-"
  "*"
  "/"
  "//"
  "**"
  "^"
  "\\+"
  "->"
  ";"
] @operator

[
  "is"
  "mod"
  "rem"
] @keyword.operator

[
  "("
  ")"
  "["
  "]"
] @punctuation.bracket

[
  ","
  "|"
  "."
] @punctuation.delimiter
