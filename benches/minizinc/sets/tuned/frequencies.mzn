% Give each cell its channels, none next to another or shared with a neighbour, in the least band.
include "disjoint.mzn";
include "../draw.mzn";

int: cells = 22;
int: channels = 40;

array[1..cells] of var set of 1..channels: given;
var 1..channels: band;

constraint forall(c in 1..cells)(card(given[c]) = draw(c, 0, 2..5));
constraint forall(g in given, f in 2..channels)(not (f - 1 in g /\ f in g));
constraint forall(c, d in 1..cells where c < d /\ draw(c, d, 1..100) <= 40)(disjoint(given[c], given[d]));
constraint forall(g in given, f in 1..channels)(f in g -> f <= band);

solve :: set_search(given, input_order, indomain_min, complete) minimize band;
