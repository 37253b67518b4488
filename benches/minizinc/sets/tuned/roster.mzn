% Staff three shifts a day, with rest between them, and grant the most wishes for a free day.
include "all_disjoint.mzn";
include "disjoint.mzn";
include "../draw.mzn";

int: nurses = 14;
int: days = 14;

array[1..days, 1..3] of var set of 1..nurses: shift;
array[1..days] of var set of 1..nurses: working = [array_union(shift[d, ..]) | d in 1..days];

constraint forall(d in 1..days)(all_disjoint(shift[d, ..]));
constraint forall(d in 1..days, s in 1..3)(card(shift[d, s]) = 5 - s);
constraint forall(d in 2..days, s, t in 1..3 where s > t)(disjoint(shift[d - 1, s], shift[d, t]));
constraint forall(d in 4..days)(array_intersect(working[d - 3..d]) = {});
constraint forall(d in 3..days)(working[d - 1] subset working[d - 2] union working[d]);
constraint forall(n in 1..nurses)(sum(w in working)(n in w) in 8..10);

solve :: set_search(array1d(shift), input_order, indomain_min, complete)
  minimize sum(d in 1..days)(card(working[d] intersect {n | n in 1..nurses where draw(n, d, 1..3) = 1}));
