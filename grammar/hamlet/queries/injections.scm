((script_content) @injection.content
  (#set! injection.language "javascript")
  (#set! injection.include-children))

((style_content) @injection.content
  (#set! injection.language "css")
  (#set! injection.include-children))

((expression) @injection.content
  (#set! injection.language "haskell"))
