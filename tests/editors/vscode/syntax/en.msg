% SYNTAX TEST "source.offside.messages"
  # A note: here
% ^^^^^^^^^^^^^^ comment.line.number-sign
Loaves n@Int kind: Only #{show n}: C#\ # too
% <------ entity.name.function.constructor
%      ^ variable.parameter
%        ^^^ entity.name.type
%            ^^^^ variable.parameter
%                  ^^^^ string.unquoted.message
%                         ^^^^ variable.other
%                                   ^^ constant.character.escape
%                                      ^^^^^ string.unquoted.message - comment.line.number-sign
Greeting who: Hello, #{who
Bye: Bye
% <--- entity.name.function.constructor - string.unquoted.message
