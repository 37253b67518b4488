% The same, found by leaving out one element after the other.
var set of 1..1000000: s;
constraint card(s) = 3;
solve :: set_search([s], input_order, outdomain_min) satisfy;
