% solutions: 2
include "nosets.mzn";
var set of {1, 3}: s;
constraint sum(set2bools(s)) = 1;
