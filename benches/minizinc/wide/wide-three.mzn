% Three members out of a million.
var set of 1..1000000: s;
constraint card(s) = 3;
