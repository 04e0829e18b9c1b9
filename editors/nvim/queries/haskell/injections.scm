; extends

(quasiquote
  (quoter) @_quoter
  (quasiquote_body) @injection.content
  (#match? @_quoter "(^|[.])(s|xs|x|i|ix|w)?hamlet$")
  (#set! injection.language "hamlet"))

(quasiquote
  (quoter) @_quoter
  (quasiquote_body) @injection.content
  (#match? @_quoter "(^|[.])parseRoutes(NoCheck)?$")
  (#set! injection.language "yesod_routes"))
