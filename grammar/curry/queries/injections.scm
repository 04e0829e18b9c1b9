(block
  (language) @_language
  (body) @injection.content
  (#eq? @_language "html")
  (#set! injection.language "offside_html"))

(block
  (language) @_language
  (body) @injection.content
  (#eq? @_language "xml")
  (#set! injection.language "offside_xml"))
