((expression) @injection.content
  (#set! injection.language "haskell"))
