include "fzn_regular.mzn";

predicate fzn_regular_set(array[int] of var int: x, int: Q, set of int: S,
  array[int, int] of int: d, int: q0, set of int: F) =
  valenz_regular(x, S, array1d(d), q0, F);

% MiniZinc declares this older name, and wants a body for it.
predicate fzn_regular(array[int] of var int: x, int: Q, set of int: S,
  array[int, int] of int: d, int: q0, set of int: F) = fzn_regular_set(x, Q, S, d, q0, F);
