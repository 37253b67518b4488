% Count the pairs of triples that overlap in one number and whose union sums to nearly zero.
% The numbers are spread over a few thousand, and half of them are negative.
set of int: Number = {i * i * i mod 3001 - 1500 | i in 11..30};

var set of Number: a;
var set of Number: b;

constraint card(a) = 3 /\ card(b) = 3;
constraint card(a intersect b) = 1;
constraint sum(i in Number)(i * (i in a union b)) in -60..60;

solve :: set_search([a, b], input_order, indomain_min, complete) satisfy;
