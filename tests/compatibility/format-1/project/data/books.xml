<shop><book><title>Knots</title><price>12</price></book></shop>
