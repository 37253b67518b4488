% Spread courses over terms, after their prerequisites, so that the heaviest term is lightest.
include "int_set_channel.mzn";
include "../draw.mzn";

int: courses = 60;
int: terms = 10;
array[1..courses] of int: credits = [draw(c, 0, 3..19) | c in 1..courses];

array[1..courses] of var 1..terms: term;
array[1..terms] of var set of 1..courses: taught;
var 0..sum(credits): heaviest;

constraint int_set_channel(term, taught);
constraint forall(t in taught)(card(t) in 4..8);
constraint forall(t in taught)(sum(c in 1..courses)(credits[c] * (c in t)) <= heaviest);
constraint forall(c, d in 1..courses where c < d /\ draw(c, d, 1..22) = 1)(term[c] < term[d]);

solve :: set_search(taught, input_order, indomain_min, complete) minimize heaviest;
