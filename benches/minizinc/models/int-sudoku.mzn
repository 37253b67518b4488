% Sudoku with few givens, and domain consistency. Count the completions.
include "all_different_int.mzn";

array[1..9, 1..9] of var 1..9: cell;

constraint forall(i in 1..9)(all_different_int(cell[i, ..]) :: domain /\ all_different_int(cell[.., i]) :: domain);
constraint forall(i, j in {0, 3, 6})(all_different_int([cell[i + k, j + l] | k, l in 1..3]) :: domain);
constraint forall(i, j in 1..9 where (i * i * 3 + j * j * 5 + i * j) mod 17 < 4 /\ i + j > 5)(
  cell[i, j] = (3 * (i - 1) + (i - 1) div 3 + j - 1) mod 9 + 1);

solve :: int_search(array1d(cell), first_fail, indomain_min, complete) satisfy;
