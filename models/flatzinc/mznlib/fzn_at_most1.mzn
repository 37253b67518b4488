predicate fzn_at_most1(array[int] of var set of int: sets);
