% Stands in for the standard file, which turns sets into Booleans. That would cut them off from the
% constraints that this solver takes on sets. So sets stay sets, and a model's solutions stay the same.

function array[int] of var bool: set2bools(var set of int: s) =
  if card(ub(s)) = 0 then [] else set2bools(s, ub(s)) endif;

function array[int] of var bool: set2bools(var set of int: s, set of int: elements) =
  array1d(min(elements)..max(elements), [set2bools_bit(s, i) /\ i in elements | i in min(elements)..max(elements)]);

function array[int] of var bool: setarray2bools(array[int] of var set of int: sets) =
  [flag | s in sets, flag in set2bools(s)];
