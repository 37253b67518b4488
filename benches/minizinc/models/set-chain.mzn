% Count the sequences of k different sets from a table in which neighbours overlap just enough.
include "all_different_int.mzn";

int: n = 240;
int: m = 30;
int: k = 5;
array[1..m] of set of int: row =
  [{e | e in 1..n where (e * e * (2 * i + 1) + 17 * e * i + 3 * i) mod 1013 mod 5 = 0} | i in 1..m];

array[1..k] of var 1..m: choice;
array[1..k] of var set of 1..n: link;

constraint all_different_int(choice);
constraint forall(i in 1..k)(link[i] = row[choice[i]]);
constraint forall(i in 1..k - 1)(card(link[i] intersect link[i + 1]) in 11..13);
constraint forall(i in 1..k - 2)(card(link[i] union link[i + 2]) >= 88);

solve :: int_search(choice, input_order, indomain_min, complete) satisfy;
