% The standard one takes the positions of the elements for the elements.
predicate fzn_sum_set_reif(array[int] of int: elements, array[int] of int: weights,
                           var set of int: s, var int: total, var bool: b) =
  b <-> total = sum(k in index_set(elements))(weights[k] * (elements[k] in s));
