% One free set.
var set of 1..300000: s;
