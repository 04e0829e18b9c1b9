<shop>
  <book number="1">
    <title>Tide Tables for Poets</title>
    <author>Ines Marlow</author>
    <price>52.50</price>
    <year>2019</year>
  </book>
  <book number="2">
    <title>A Field Guide to Moss</title>
    <author>Ines Marlow</author>
    <price>9</price>
    <year>2021</year>
  </book>
  <book number="3">
    <title>Knots and Their Uses</title>
    <author>Pia Lund</author>
    <price>38</price>
    <year>2023</year>
  </book>
</shop>
