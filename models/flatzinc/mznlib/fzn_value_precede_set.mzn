predicate fzn_value_precede_set(int: early, int: late, array[int] of var set of int: sets);
