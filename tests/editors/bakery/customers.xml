<customers>
  <entry>
    <name>Nele Voss</name>
    <phone>555-0199</phone>
  </entry>
  <entry>
    <name>Imke Roth</name>
    <email>imke@example.org</email>
  </entry>
  <entry>
    <name>Tobias Adler</name>
    <phone>555-0102</phone>
  </entry>
</customers>
