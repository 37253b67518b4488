predicate valenz_circuit_reif(array[int] of var int: next, int: first, var bool: b);

predicate fzn_circuit_reif(array[int] of var int: x, var bool: b) =
  valenz_circuit_reif(x, if length(x) = 0 then 1 else min(index_set(x)) endif, b);
