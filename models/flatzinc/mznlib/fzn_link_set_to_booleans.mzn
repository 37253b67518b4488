predicate valenz_set_link(var set of int: s, array[int] of int: elements,
    array[int] of var bool: flags);

predicate fzn_link_set_to_booleans(var set of int: s, array[int] of var bool: flags) =
    valenz_set_link(s, [i | i in index_set(flags)], flags);
