include "all_different.mzn";

predicate valenz_circuit(array[int] of var int: next, int: first);

predicate fzn_circuit(array[int] of var int: x) =
  valenz_circuit(x, if length(x) = 0 then 1 else min(index_set(x)) endif);
