<contacts>
  <person>
    <name>Ines Marlow</name>
    <town>Gull Rock</town>
    <phone>555 0101</phone>
    <email>ines@example.org</email>
  </person>
  <person>
    <name>Tomas Reed</name>
    <town>Old Mill</town>
    <email>tomas@example.org</email>
  </person>
</contacts>
