predicate fzn_sum_set(array[int] of int: elements, array[int] of int: weights,
                      var set of int: s, var int: total);
