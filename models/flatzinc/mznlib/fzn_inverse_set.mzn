predicate valenz_inverse_set(array[int] of var set of int: x, int: first_x,
    array[int] of var set of int: y, int: first_y);

predicate fzn_inverse_set(array[int] of var set of int: x, array[int] of var set of int: y) =
    valenz_inverse_set(
        x, if length(x) = 0 then 1 else min(index_set(x)) endif,
        y, if length(y) = 0 then 1 else min(index_set(y)) endif);
