<contacts>
  <entry id="1"><name>Voss</name></entry>
  <entry id="2"><name>Adler</name></entry>
</contacts>
