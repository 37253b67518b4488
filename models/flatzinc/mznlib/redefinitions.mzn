% Left to itself, MiniZinc 2.6 gives a symmetric difference no bounds, and then cannot take its size.
function var set of int: set_symdiff(var set of int: a, var set of int: b) :: promise_total =
  let {
    var set of ub(a) union ub(b): c :: is_defined_var;
    constraint set_symdiff(a, b, c) :: defines_var(c);
  } in c;
