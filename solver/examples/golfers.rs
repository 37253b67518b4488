//! Social golfers: groups of players for several weeks, such that no two players meet twice.

use valenz_solver::prelude::*;

/// The groups of each week.
fn schedule(weeks: usize, groups: usize, size: i64) -> Option<Vec<Vec<IntSet>>> {
    let mut space = Space::new();
    let players = IntSet::from(1..=groups as i64 * size);
    let everyone = space.constant_set(players.clone());
    let plan: Vec<_> = (0..weeks).map(|_| space.sets(groups, players.clone())).collect();
    for (w, week) in plan.iter().enumerate() {
        space.post(set::disjoint_union(week.clone(), everyone));
        for &group in week {
            space.post(group.has_size(size));
            for &earlier in plan[..w].iter().flatten() {
                space.post((group & earlier).has_size(0..=1));
            }
        }
        // The order of a week's groups does not matter.
        week.windows(2).for_each(|pair| space.post(set::less(pair[0], pair[1])));
    }
    let found = space.solutions().free(plan.concat(), 0).next()?;
    Some(plan.iter().map(|week| week.iter().map(|&group| found.value(group)).collect()).collect())
}

fn main() {
    for week in schedule(5, 4, 4).unwrap_or_default() {
        println!("{:?}", week.iter().map(IntSet::to_vec).collect::<Vec<_>>());
    }
}

#[test]
fn sixteen_players_meet_once_each_in_five_weeks() {
    let groups = schedule(5, 4, 4).expect("an affine plane is such a schedule").concat();
    for (a, b) in (1..=16).flat_map(|a| (1..a).map(move |b| (a, b))) {
        let meet = |group: &&IntSet| group.to_vec().contains(&a) && group.to_vec().contains(&b);
        assert_eq!(groups.iter().filter(meet).count(), 1);
    }
    assert!(schedule(4, 2, 2).is_none());
}
