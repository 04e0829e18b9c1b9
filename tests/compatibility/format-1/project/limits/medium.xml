<r>
  <!-- Larger than `sample-size`, but smaller than `match-sample-size`. -->
  <a>1</a>
  <a>2</a>
</r>
