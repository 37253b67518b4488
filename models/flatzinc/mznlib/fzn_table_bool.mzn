include "fzn_table_int.mzn";

predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: t) =
  fzn_table_int(
    [bool2int(entry) | entry in x],
    array2d(index_set_1of2(t), 1..length(x), [bool2int(entry) | entry in t]));
