predicate valenz_regular_reif(array[int] of var int: x, set of int: symbols,
  array[int] of int: next, int: start, set of int: accepting, var bool: b);

predicate fzn_regular_reif(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d,
  int: q0, set of int: F, var bool: b) = valenz_regular_reif(x, 1..S, array1d(d), q0, F, b);
