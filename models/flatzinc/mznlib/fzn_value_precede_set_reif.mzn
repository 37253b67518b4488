predicate fzn_value_precede_set_reif(int: early, int: late, array[int] of var set of int: sets,
  var bool: b);
