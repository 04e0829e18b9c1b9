<shop>
  <book number="1">
    <title>Knots and Their Uses</title>
    <author>Pia Lund</author>
    <price>45</price>
    <year>2018</year>
  </book>
  <book number="2">
    <title>A Field Guide to Moss</title>
    <author>Ines Marlow</author>
    <price>11.50</price>
    <year>2021</year>
  </book>
  <book number="3">
    <title>Tide Tables for Poets</title>
    <author>Ines Marlow</author>
    <price>49</price>
    <year>2019</year>
  </book>
</shop>
