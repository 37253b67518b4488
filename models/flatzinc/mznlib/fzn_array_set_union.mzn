predicate fzn_array_set_union(array[int] of var set of int: parts, var set of int: whole);
