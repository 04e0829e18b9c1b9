(block) @fold

(comment)+ @fold
