# SYNTAX TEST "source.curry.offside"
a = ``html
#     ^^^^ keyword.other.block.language.curry
  <p id={x}>{y}'' ++ if
#    ^^ entity.other.attribute-name.html
#            ^ variable.other
#                    ^^ keyword.control - meta.block.offside
b = ```xml <a b=''>c''' ++ if
#                  ^ meta.embedded.block.offside-xml
#                          ^^ keyword.control
c = ``html <a href="open'' ++ if
#                             ^^ keyword.control - meta.block.offside
d = "``html <p>" -- ``html <q>
#            ^ string.quoted.double - entity.name.tag.html
#                           ^ comment.line.double-dash
e = ``sql <p>''
#          ^ - entity.name.tag.html
