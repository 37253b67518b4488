include "fzn_count_eq.mzn";

predicate fzn_count_leq(array[int] of var int: x, var int: y, var int: c) =
  let { var 0..length(x): total } in fzn_count_eq(x, y, total) /\ c <= total;
