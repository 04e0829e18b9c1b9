card name = ``html
  <p class="card">{name}''

note = ``xml
  <note>{{body}}''
