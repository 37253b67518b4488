% A pseudo-random value of a range, the same for the same two numbers.
function int: draw(int: i, int: j, set of int: range) =
  let { int: a = (i * 7919 + j * 104729 + 12345) mod 1000003,
        int: b = (a * a + 7 * i) mod 999983 }
  in min(range) + (b * b + j) mod 1000033 mod card(range);
