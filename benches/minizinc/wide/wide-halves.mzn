% Two halves of a wide range.
var set of 1..200000: a;
var set of 1..200000: b;
constraint a union b = 1..200000 /\ card(a) = 100000 /\ card(b) = 100000;
