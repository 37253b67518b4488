predicate valenz_int_set_channel(array[int] of var int: x, int: first_x,
    array[int] of var set of int: y, int: first_y);

predicate fzn_int_set_channel(array[int] of var int: x, array[int] of var set of int: y) =
    valenz_int_set_channel(
        x, if length(x) = 0 then 1 else min(index_set(x)) endif,
        y, if length(y) = 0 then 1 else min(index_set(y)) endif);
