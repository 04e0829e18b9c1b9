[
  (block)
  (block_comment)
] @indent.auto
