% solutions: 8
var set of 1..2: a;
var set of 1..2: b;
constraint card(a symdiff b) = 1;
