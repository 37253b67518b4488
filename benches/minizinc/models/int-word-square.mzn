% Word squares: every row and every column of a grid is a word of an arbitrary dictionary.
% Count the squares.
include "table_int.mzn";

int: n = 4;
int: letters = 12;
array[int] of int: codes = [c | c in 0..pow(letters, n) - 1 where (c * c mod 10007 * c + 7 * c) mod 997 < 14];
array[int, 1..n] of int: words =
  array2d(index_set(codes), 1..n, [c div pow(letters, k - 1) mod letters | c in codes, k in 1..n]);

array[1..n, 1..n] of var 0..letters - 1: grid;

constraint forall(i in 1..n)(table_int(grid[i, ..], words) /\ table_int(grid[.., i], words));

solve :: int_search(array1d(grid), first_fail, indomain_min, complete) satisfy;
