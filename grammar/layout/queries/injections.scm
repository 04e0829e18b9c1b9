((script_text) @injection.content
  (#set! injection.language "javascript"))

((style_text) @injection.content
  (#set! injection.language "css"))

((expression) @injection.content
  (#set! injection.language "curry"))
