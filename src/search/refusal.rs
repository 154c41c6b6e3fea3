//! What is said of a presentation for which the search has found nothing.

use rustc_hash::FxHashSet;

use crate::Word;
use crate::presentation::{Problem, standard_relator};

const NOT_ENUMERATED: &str = "no structure was found: no splitting was found, of the group or of a subgroup of \
     low index, and coset enumeration did not end. If the group is automatic, kbmag may solve it";
const INFINITE: &str = "no structure was found: no splitting was found, of the group or of a subgroup of low \
     index. The group maps onto Z, so it is infinite. If it is automatic, kbmag may solve it";
const BRAIDS: &str = "no structure was found: no splitting was found, of the group or of a subgroup of low \
     index. This is a braid group, and `BraidGroup` in Sage solves its word and conjugacy problems";

/// Tells what was tried, and where to turn.
pub(super) fn reason(problem: &Problem, maps_onto_z: bool) -> &'static str {
    match maps_onto_z {
        true if presents_braids(problem) => BRAIDS,
        true => INFINITE,
        false => NOT_ENUMERATED,
    }
}

/// Whether this is Artin's presentation: neighbours in a path satisfy x y x = y x y, and all others commute. The
/// presentation is tidy.
fn presents_braids(problem: &Problem) -> bool {
    let rank = problem.rank();
    if rank < 2 || problem.relators.len() != rank * (rank - 1) / 2 {
        return false;
    }
    let relators: FxHashSet<Word> = problem.relators.iter().map(standard_relator).collect();
    let holds = |relator: Word| relators.contains(&standard_relator(&relator));
    let mut neighbours = vec![Vec::new(); rank];
    for (x, y) in (0..rank).flat_map(|x| (0..x).map(move |y| (x, y))) {
        // One of the two may stand for the inverse of a crossing.
        let braids = |e: i64| holds(Word::from([(x, 1), (y, e), (x, 1), (y, -e), (x, -1), (y, -e)]));
        if braids(1) || braids(-1) {
            neighbours[x].push(y);
            neighbours[y].push(x);
        } else if !holds(Word::from([(x, 1), (y, 1), (x, -1), (y, -1)])) {
            return false;
        }
    }
    let mut path: Vec<usize> = (0..rank).filter(|&x| neighbours[x].len() == 1).take(1).collect();
    while let Some(&next) = path.last().and_then(|&last| neighbours[last].iter().find(|x| !path.contains(x)))
    {
        path.push(next);
    }
    path.len() == rank && neighbours.iter().all(|own| own.len() <= 2)
}
