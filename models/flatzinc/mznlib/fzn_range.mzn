predicate valenz_range(array[int] of var int: x, int: first,
    var set of int: indices, var set of int: values);

predicate fzn_range(array[int] of var int: x, var set of int: indices, var set of int: values) =
    valenz_range(x, if length(x) = 0 then 1 else min(index_set(x)) endif, indices, values);
