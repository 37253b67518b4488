% All-interval series: a permutation whose neighbours' distances are a permutation too.
% Count the series.
include "all_different_int.mzn";

int: n = 11;

array[1..n] of var 0..n - 1: note;

constraint all_different_int(note);
constraint all_different_int([abs(note[i + 1] - note[i]) | i in 1..n - 1]);
constraint note[1] < note[n];

solve :: int_search(note, first_fail, indomain_min, complete) satisfy;
