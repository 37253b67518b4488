% The least and the greatest element of a set. They are undefined for the empty set, so outside the
% root context they are taken from a stand-in that is never empty.

predicate valenz_set_min(var set of int: s, var int: x);
predicate valenz_set_max(var set of int: s, var int: x);

function var $$E: min(var set of $$E: s) =
    let { constraint card(s) > 0 } in
    to_enum(enum_of(s), valenz_min(if mzn_in_root_context(s) then s else s union valenz_top(s) endif));

function var $$E: max(var set of $$E: s) =
    let { constraint card(s) > 0 } in
    to_enum(enum_of(s), valenz_max(if mzn_in_root_context(s) then s else s union valenz_bottom(s) endif));

function set of int: valenz_top(var set of int: s) =
    if card(ub(s)) = 0 then {0} else {max(ub(s))} endif;

function set of int: valenz_bottom(var set of int: s) =
    if card(ub(s)) = 0 then {0} else {min(ub(s))} endif;

function var int: valenz_min(var set of int: s) :: promise_total =
    let { var ub(s): x; constraint valenz_set_min(s, x) } in x;

function var int: valenz_max(var set of int: s) :: promise_total =
    let { var ub(s): x; constraint valenz_set_max(s, x) } in x;

% The standard nosets.mzn defines this too. So a copy of that file, which would get past ours and
% give false solutions, is refused.
function var bool: set2bools_bit(var set of int: x, int: i) = i in x;
