-- offside-ignore-block unknown-element
hidden = [hamlet|
  <dvi>
|]

reported = [hamlet|<dvi>|]
