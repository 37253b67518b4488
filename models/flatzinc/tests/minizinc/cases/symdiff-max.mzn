% solutions: 8
var set of 1..2: a;
var set of 1..2: b;
constraint max(a symdiff b) = 2;
