<offers>
  <offer>
    <title>Knots and Their Uses</title>
    <price>33.25</price>
    <note>A little worn.</note>
  </offer>
  <offer>
    <title>A Field Guide to Moss</title>
    <price>61.00</price>
  </offer>
  <offer>
    <title>Tide Tables for Poets</title>
    <price>49.00</price>
  </offer>
</offers>
