-- offside-ignore-block
hidden = ``html
  <dvi>''

reported = ``html
  <dvi>''
