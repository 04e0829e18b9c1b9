<stock>
  <book year="2019">
    <title>Tide Tables for Poets</title>
    <author>Ines Marlow</author>
    <price>52.50</price>
  </book>
  <book year="2021">
    <title>A Field Guide to Moss</title>
    <author>Tomas Reed</author>
    <author>Ines Marlow</author>
    <price>61.00</price>
  </book>
  <book year="2023">
    <title>Knots and Their Uses</title>
    <author>Pia Lund</author>
    <price>38.00</price>
  </book>
  <book year="2024">
    <title>Winter Bees</title>
    <price>9.90</price>
  </book>
</stock>
