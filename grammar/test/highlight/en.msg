Loaves n@Int: Only #{show n} left, C#\
# <- constructor
#      ^ variable.parameter
#       ^ operator
#        ^ type
#           ^ punctuation.delimiter
#             ^ string
#                  ^ punctuation.special
#                    ^ variable
#                                   ^ string.escape
